bassir_test(verdict SOURCES verdict_test.cpp PRIVATE test_support)
