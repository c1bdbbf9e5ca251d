bassir_test(netfile SOURCES tables_test.cpp formats_test.cpp round_trip_test.cpp USES netfile)
target_compile_definitions(test_netfile PRIVATE HAS_IGRAPH=$<BOOL:${igraph_FOUND}>)
