bassir_module(verdict
  SOURCES band.cpp exponent.cpp extrapolation.cpp student.cpp verdict.cpp
  USES model theory stats
  PRIVATE Boost::boost)
