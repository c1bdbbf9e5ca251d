bassir_test(netfile SOURCES tables_test.cpp formats_test.cpp round_trip_test.cpp USES netfile)
