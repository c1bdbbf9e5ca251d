bassir_module(network SOURCES graph.cpp lattice.cpp spec.cpp USES model)
