bassir_module(theory
  SOURCES bounds.cpp closed_forms.cpp collocation.cpp curves.cpp lag.cpp nonspatial.cpp
          quadrature.cpp rate_rules.cpp rings.cpp
  USES model
  PRIVATE Boost::boost OpenMP::OpenMP_CXX)
