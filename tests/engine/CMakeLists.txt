bassir_test(engine SOURCES agreement_test.cpp keys_test.cpp replay_test.cpp simulator_test.cpp
            PRIVATE test_support rapidcheck)
