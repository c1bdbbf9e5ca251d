bassir_module(ranks USES base model network host schedule PRIVATE cereal::cereal MPI::MPI_CXX)
