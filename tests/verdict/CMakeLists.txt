bassir_test(verdict SOURCES verdict_test.cpp USES report PRIVATE test_support)
