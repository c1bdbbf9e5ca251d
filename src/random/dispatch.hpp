#pragma once

#include <array>
#include <cstddef>

/// The copy of a kernel that Highway compiled for an `InstructionSet`. Highway's own dispatch would
/// keep the choice in a global.
#define BASSIR_KERNEL(set, name)                                               \
  (std::array<decltype(HWY_CHOOSE_FALLBACK(name)), 5>{                         \
      HWY_CHOOSE_FALLBACK(name), HWY_CHOOSE_SSE4(name), HWY_CHOOSE_NEON(name), \
      HWY_CHOOSE_AVX2(name), HWY_CHOOSE_AVX3(name)}[static_cast<std::size_t>(set)])
