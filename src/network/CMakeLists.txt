bassir_module(network USES base text model random)
