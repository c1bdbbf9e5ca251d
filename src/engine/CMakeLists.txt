bassir_module(engine USES base model random network stats PRIVATE bassir_simd)
