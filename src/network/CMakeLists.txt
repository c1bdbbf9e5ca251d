bassir_module(network
  SOURCES ensemble.cpp generators.cpp graph.cpp lattice.cpp random_graphs.cpp spec.cpp
  USES base model random)
