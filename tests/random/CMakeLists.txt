bassir_test(random SOURCES variates_test.cpp USES random)
target_compile_options(test_random PRIVATE -O1)
