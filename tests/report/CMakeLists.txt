bassir_test(report SOURCES brief_test.cpp USES report PRIVATE test_support)
