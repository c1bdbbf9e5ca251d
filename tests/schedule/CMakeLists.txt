bassir_test(schedule SOURCES ledger_test.cpp rerun_test.cpp shard_test.cpp USES ranks schedule
            PRIVATE test_support)
