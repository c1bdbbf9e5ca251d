bassir_module(job USES base text network observers experiment engine host schedule forecast findings
              results ranks PRIVATE OpenMP::OpenMP_CXX)
