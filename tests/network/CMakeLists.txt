bassir_test(network SOURCES generators_test.cpp USES network)
