bassir_module(base PRIVATE Nettle::Nettle ZLIB::ZLIB)

set(commit_header ${CMAKE_CURRENT_BINARY_DIR}/commit.hpp)
add_custom_target(bassir_commit BYPRODUCTS ${commit_header} COMMENT "Noting the commit"
                  COMMAND ${CMAKE_COMMAND} -DSOURCE=${PROJECT_SOURCE_DIR} -DHEADER=${commit_header}
                          -P ${PROJECT_SOURCE_DIR}/cmake/Commit.cmake VERBATIM)
add_dependencies(bassir_base bassir_commit)
set_source_files_properties(version.cpp PROPERTIES INCLUDE_DIRECTORIES ${CMAKE_CURRENT_BINARY_DIR}
                            COMPILE_DEFINITIONS "BASSIR_VERSION=\"${PROJECT_VERSION}\"")
