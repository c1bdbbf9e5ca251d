bassir_module(host
  SOURCES cores.cpp deadline.cpp machine.cpp stop_signals.cpp time_limit.cpp
  USES base text
  PRIVATE OpenMP::OpenMP_CXX)
