bassir_module(engine USES base model random network stats observers PRIVATE bassir_simd)
