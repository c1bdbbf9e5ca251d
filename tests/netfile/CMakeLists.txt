bassir_test(netfile SOURCES archives_test.cpp evidence_test.cpp formats_test.cpp layouts_test.cpp
                            round_trip_test.cpp tables_test.cpp USES experiment PRIVATE ZLIB::ZLIB)
