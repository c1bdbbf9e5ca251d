#pragma once

// Philox4x32-10 (Salmon, Moraes, Dror and Shaw, 2011): four random words for any counter.

#include <array>
#include <cstdint>

namespace bassir {

constexpr std::uint32_t philox_rounds = 10;
constexpr std::array<std::uint32_t, 2> philox_multipliers = {0xD2511F53, 0xCD9E8D57};

/// One half of the key in a round. It grows by the golden ratio, or by the square root of 3.
constexpr std::uint32_t philox_key(std::uint64_t seed, std::uint32_t half, std::uint32_t round) {
  return static_cast<std::uint32_t>(seed >> 32 * half) +
         round * (half == 0 ? 0x9E3779B9 : 0xBB67AE85);
}

constexpr std::array<std::uint32_t, 4> philox_words(std::array<std::uint32_t, 4> x,
                                                    std::uint64_t seed) {
#pragma GCC unroll 10
  for (std::uint32_t round = 0; round < philox_rounds; ++round) {
    const std::uint64_t product0 = std::uint64_t{x[0]} * philox_multipliers[0];
    const std::uint64_t product1 = std::uint64_t{x[2]} * philox_multipliers[1];
    x = {x[1] ^ philox_key(seed, 0, round) ^ static_cast<std::uint32_t>(product1 >> 32U),
         static_cast<std::uint32_t>(product1),
         x[3] ^ philox_key(seed, 1, round) ^ static_cast<std::uint32_t>(product0 >> 32U),
         static_cast<std::uint32_t>(product0)};
  }
  return x;
}

}  // namespace bassir
