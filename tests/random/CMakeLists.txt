bassir_test(random SOURCES variates_test.cpp USES random PRIVATE Random123::Random123)
target_compile_options(test_random PRIVATE -O1)
