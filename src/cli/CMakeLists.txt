add_executable(bassir check.cpp export.cpp main.cpp merge.cpp options.cpp plan.cpp run.cpp
                      status.cpp theory.cpp)
target_link_libraries(bassir PRIVATE bassir_experiment bassir_results bassir_runner bassir_text
                                     bassir_theory bassir_verdict CLI11::CLI11)
# Optimising the parser of the command line would only slow the build.
set_source_files_properties(options.cpp PROPERTIES COMPILE_OPTIONS -O0)
