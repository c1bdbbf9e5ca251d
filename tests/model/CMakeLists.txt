bassir_test(model SOURCES parameters_test.cpp USES model)
