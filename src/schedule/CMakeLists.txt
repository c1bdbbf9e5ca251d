bassir_module(schedule USES base text model network experiment stats observers engine seeding host
              PRIVATE OpenMP::OpenMP_CXX)
