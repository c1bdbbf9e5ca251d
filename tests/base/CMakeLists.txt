bassir_test(base SOURCES spelling_test.cpp USES base)
