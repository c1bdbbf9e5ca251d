bassir_module(schedule
  SOURCES interval_set.cpp ledger.cpp memory.cpp precision.cpp scheduler.cpp shard.cpp team.cpp
  USES base text model experiment stats engine host
  PRIVATE OpenMP::OpenMP_CXX)
