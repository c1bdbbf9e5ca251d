bassir_test(theory SOURCES curves_test.cpp PRIVATE test_support)
