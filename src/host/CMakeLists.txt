bassir_module(host USES base text PRIVATE OpenMP::OpenMP_CXX)
