bassir_module(stats
  SOURCES batches.cpp estimates.cpp half_life.cpp series.cpp shift.cpp tally.cpp
  USES model theory)
