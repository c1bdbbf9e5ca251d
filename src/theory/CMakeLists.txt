bassir_module(theory USES base model PRIVATE Boost::boost OpenMP::OpenMP_CXX)
