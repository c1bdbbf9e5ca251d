bassir_module(theory USES model PRIVATE Boost::boost OpenMP::OpenMP_CXX)
