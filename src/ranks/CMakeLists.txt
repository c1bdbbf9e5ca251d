bassir_module(ranks USES base model network observers experiment host schedule
              PRIVATE cereal::cereal MPI::MPI_CXX)
