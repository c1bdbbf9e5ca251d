bassir_test(engine SOURCES agreement_test.cpp simulator_test.cpp USES engine PRIVATE rapidcheck)
