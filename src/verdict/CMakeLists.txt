bassir_module(verdict
  SOURCES band.cpp exponent.cpp extrapolation.cpp findings.cpp json.cpp student.cpp table.cpp
          verdict.cpp
  USES stats text
  PRIVATE Boost::boost)
