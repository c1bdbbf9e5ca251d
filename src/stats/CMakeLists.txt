bassir_module(stats USES model theory)
