bassir_module(model USES base text)
