bassir_test(experiment SOURCES cells_test.cpp files_test.cpp later_keys_test.cpp messages_test.cpp
            named_values_test.cpp populations_test.cpp refusals_test.cpp USES experiment)
