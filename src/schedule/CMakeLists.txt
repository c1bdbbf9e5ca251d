bassir_module(schedule USES base text model experiment stats engine host PRIVATE OpenMP::OpenMP_CXX)
