bassir_test(results SOURCES file_test.cpp shard_test.cpp USES results engine)
