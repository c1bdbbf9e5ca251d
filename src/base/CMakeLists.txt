bassir_module(base SOURCES version.cpp)
set_source_files_properties(version.cpp PROPERTIES COMPILE_DEFINITIONS
                            "BASSIR_VERSION=\"${PROJECT_VERSION}\";BASSIR_COMMIT=\"unknown\"")
