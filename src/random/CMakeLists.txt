# For the folders that hold kernels. Every instruction set is compiled, whatever the user's flags.
add_library(bassir_simd INTERFACE)
target_link_libraries(bassir_simd INTERFACE hwy::hwy)
target_compile_definitions(bassir_simd INTERFACE HWY_COMPILE_ALL_ATTAINABLE
  "HWY_DISABLED_TARGETS=(~(HWY_AVX3|HWY_AVX2|HWY_SSE4|HWY_NEON|HWY_EMU128|HWY_SCALAR))")

bassir_module(random USES base model PRIVATE bassir_simd)
