bassir_module(stats SOURCES tally.cpp USES model)
