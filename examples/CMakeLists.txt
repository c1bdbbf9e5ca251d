cmake_minimum_required(VERSION 3.20)
project(bassir_example LANGUAGES CXX)

if(NOT TARGET bassir::bassir)
  find_package(bassir 1.0 REQUIRED)
endif()
add_executable(below_the_bound below_the_bound.cpp)
target_link_libraries(below_the_bound PRIVATE bassir::bassir)
