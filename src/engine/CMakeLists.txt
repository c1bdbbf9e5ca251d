bassir_module(engine USES base text model random network stats observers PRIVATE bassir_simd)
