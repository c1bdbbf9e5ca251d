# Each NAME.cpp with a folder corpus/NAME is a target. Without BASSIR_FUZZ the targets are only
# compiled, so that they cannot rot.
file(GLOB names RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/corpus CONFIGURE_DEPENDS corpus/*)
foreach(name IN LISTS names)
  if(BASSIR_FUZZ)
    add_executable(fuzz_${name} ${name}.cpp)
    target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
  else()
    add_library(fuzz_${name} OBJECT ${name}.cpp)
    target_compile_options(fuzz_${name} PRIVATE -O0)
  endif()
  if(name STREQUAL experiment)
    target_link_libraries(fuzz_${name} PRIVATE bassir_experiment)
  else()
    target_link_libraries(fuzz_${name} PRIVATE bassir_netfile)
  endif()
endforeach()

# No parser calls the vector kernels, and instrumenting them takes many minutes.
if(BASSIR_FUZZ)
  target_compile_options(bassir_random PRIVATE -fno-sanitize=all)
  target_compile_options(bassir_engine PRIVATE -fno-sanitize=all)
endif()
