bassir_module(schedule USES base text model experiment stats observers engine host
              PRIVATE OpenMP::OpenMP_CXX)
