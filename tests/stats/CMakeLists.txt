bassir_test(estimates SOURCES estimates_test.cpp PRIVATE test_support)
