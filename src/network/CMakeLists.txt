bassir_module(network
  SOURCES catalog.cpp ensemble.cpp graph.cpp lattice.cpp random_graphs.cpp spec.cpp
  USES base model random)
