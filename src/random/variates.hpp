#pragma once

#include <cstdint>
#include <limits>
#include <span>

#include "model/campaign.hpp"
#include "random/factor_law.hpp"
#include "random/instruction_set.hpp"
#include "random/stream.hpp"

namespace bassir {

inline constexpr float never = std::numeric_limits<float>::infinity();

/// The rates of exponential clocks: one for all, or else an array with one for each.
struct ClockRates {
  float all = 1;
  const float* each = nullptr;
  float ceiling = never;  ///< later times become this
};

/// Kernels that fill arrays over `Items`.
struct Variates {
  explicit Variates(InstructionSet set);

  void (*words)(const Stream& stream, Items items, std::uint32_t* out);
  /// Infinite where the rate is 0.
  void (*exponentials)(const Stream& stream, Items items, ClockRates rates, float* out);
  /// Makes the same bits out of the exponentials of rate 1.
  void (*scale)(const float* units, std::size_t count, ClockRates rates, float* out);
  /// `mean` times a factor.
  void (*rates)(const Stream& stream, Items items, FactorLaw law, float mean, float* out);
  /// Variates of mean 1 that tend to be long where the stream's `exponentials` are.
  void (*spells)(const Stream& stream, Items items, const Spell& spell, float* out);
  /// Applies the map to times, in place, and cuts them off at `ceiling`.
  void (*map_times)(const TimeMap& map, float ceiling, std::size_t count, float* times);
  /// Multiplies the values of whole blocks, each by the factor of its segment.
  void (*scale_by_segment)(const std::uint8_t* segments, std::span<const float> factors,
                           std::size_t count, float* values);
};

}  // namespace bassir
