file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(bassir ${sources})
bassir_uses(bassir PRIVATE USES base text model random theory observers engine experiment host
                                schedule forecast findings report results ranks job)
target_link_libraries(bassir PRIVATE CLI11::CLI11)
# Optimising the parser of the command line would only slow the build.
set_source_files_properties(options.cpp PROPERTIES COMPILE_OPTIONS -O0)
