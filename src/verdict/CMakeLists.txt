bassir_module(verdict USES model theory stats PRIVATE Boost::boost)
