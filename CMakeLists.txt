cmake_minimum_required(VERSION 3.20)
project(bassir VERSION 1.2.0 LANGUAGES C CXX
        DESCRIPTION "Monte Carlo batch runner for the Bass-SIR model on networks")

# Python's source distribution has no history, so it takes the commit along.
if(SKBUILD_STATE STREQUAL sdist)
  set(SOURCE ${PROJECT_SOURCE_DIR})
  set(HEADER ${SOURCE}/cmake/commit.hpp)
  include(cmake/Commit.cmake)
  return()
endif()

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

option(BUILD_TESTING "Build the tests" ON)
option(BASSIR_WERROR "Treat compiler warnings as errors" OFF)
option(BASSIR_IGRAPH "Build the test and the benchmarks that compare with igraph, if it is found" ON)
option(BASSIR_FUZZ "Build the libFuzzer programs in tests/fuzz; needs Clang" OFF)
set(BASSIR_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")
set(BASSIR_SOURCES "" CACHE PATH "Folder with the sources of libraries that are not installed")

# Compiling a folder's files together spares reading the same headers again and again.
option(CMAKE_UNITY_BUILD "Compile each folder as one unit" ON)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)

if(BASSIR_SANITIZE)
  add_compile_options(-fsanitize=${BASSIR_SANITIZE} -fno-sanitize-recover=all
                      -fno-omit-frame-pointer)
  add_compile_definitions(BASSIR_SANITIZE)
  add_link_options(-fsanitize=${BASSIR_SANITIZE})
endif()

if(BASSIR_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link -DFUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION)
  add_link_options(-fsanitize=fuzzer-no-link)
endif()

include(GNUInstallDirs)
# The installed program then finds the libraries of a cluster's modules without their being loaded.
set(CMAKE_INSTALL_RPATH_USE_LINK_PATH ON)

include(cmake/Dependencies.cmake)
include(cmake/Python.cmake)
include(cmake/Module.cmake)

# In the order of the data's path. A folder may use only those before it.
set(BASSIR_FOLDERS base text model random network netfile theory stats observers engine seeding
                   experiment host schedule forecast verdict findings python)
# pip builds only the Python package, which needs neither MPI nor HDF5.
if(NOT SKBUILD)
  list(APPEND BASSIR_FOLDERS api report results ranks job cli)
endif()
foreach(folder IN LISTS BASSIR_FOLDERS)
  add_subdirectory(src/${folder})
endforeach()

if(BUILD_TESTING)
  enable_testing()
  add_subdirectory(tests)
  foreach(folder IN ITEMS examples benchmarks)
    if(EXISTS ${PROJECT_SOURCE_DIR}/${folder}/CMakeLists.txt)
      add_subdirectory(${folder})
    endif()
  endforeach()
endif()

if(NOT SKBUILD)
  include(cmake/Install.cmake)
  include(cmake/Package.cmake)
endif()
