bassir_module(network USES base model random)
