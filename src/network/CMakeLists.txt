bassir_module(network SOURCES generators.cpp graph.cpp lattice.cpp random_graphs.cpp spec.cpp
              USES model random)
