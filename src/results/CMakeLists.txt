bassir_module(results SOURCES interval_set.cpp shard.cpp USES model)
