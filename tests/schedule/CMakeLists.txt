bassir_test(schedule SOURCES ledger_test.cpp shard_test.cpp USES ranks schedule)
