add_executable(bassir check.cpp export.cpp main.cpp merge.cpp options.cpp plan.cpp run.cpp
                      status.cpp theory.cpp)
bassir_uses(bassir PRIVATE USES base text model random theory experiment host schedule forecast
                                report results ranks job)
target_link_libraries(bassir PRIVATE CLI11::CLI11)
# Optimising the parser of the command line would only slow the build.
set_source_files_properties(options.cpp PROPERTIES COMPILE_OPTIONS -O0)
