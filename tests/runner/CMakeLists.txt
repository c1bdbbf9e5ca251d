bassir_test(runner SOURCES ledger_test.cpp resources_test.cpp USES runner)
