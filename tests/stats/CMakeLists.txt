bassir_test(estimates SOURCES estimates_test.cpp sums_test.cpp PRIVATE test_support)
