bassir_module(observers USES base model random network stats PRIVATE bassir_simd)
