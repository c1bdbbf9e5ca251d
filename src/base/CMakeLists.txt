bassir_module(base SOURCES version.cpp)
set_source_files_properties(version.cpp PROPERTIES COMPILE_DEFINITIONS
                            "BASSIR_VERSION=\"${PROJECT_VERSION}\";BASSIR_COMMIT=\"unknown\"")
target_sources(bassir_base PRIVATE checksum.cpp)
target_link_libraries(bassir_base PRIVATE OpenSSL::Crypto)
