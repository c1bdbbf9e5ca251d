bassir_module(ranks USES base model network observers host schedule
              PRIVATE cereal::cereal MPI::MPI_CXX)
