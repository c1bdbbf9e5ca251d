bassir_test(theory SOURCES curves_test.cpp USES theory)
