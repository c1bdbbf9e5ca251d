bassir_test(netfile SOURCES archives_test.cpp doubts_test.cpp evidence_test.cpp formats_test.cpp
            layouts_test.cpp round_trip_test.cpp tables_test.cpp USES experiment PRIVATE ZLIB::ZLIB)

add_executable(fit_traits EXCLUDE_FROM_ALL fit_traits.cpp)
target_include_directories(fit_traits PRIVATE ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(fit_traits PRIVATE bassir_netfile)
