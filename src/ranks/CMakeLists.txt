bassir_module(ranks
  SOURCES launch.cpp messages.cpp worker.cpp world.cpp
  USES base model network host schedule
  PRIVATE cereal::cereal MPI::MPI_CXX)
