#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <span>

#include "observers/recorder.hpp"

namespace bassir {

/// A rate that lies within `spread` times its mean of that mean.
struct BoundedRate {
  float mean = 0;
  float spread = 0;  ///< negative as in `FactorLaw`
};

/// The chain on the counts (S, I) of a complete network, for lanes of one block.
///
/// With unequal rates it is thinned: events are proposed at the largest rates, for a uniformly
/// chosen node, and accepted by that node's share of them.
struct Chain {
  Seed seed = {};
  std::uint32_t M = 0;
  std::uint32_t k = 0;
  std::uint32_t initial = 0;
  std::uint32_t first_lane = 0;
  std::uint32_t end_lane = 0;
  BoundedRate p = {};
  BoundedRate q = {};
  BoundedRate r = {};
  float r_nl = 0;
  std::span<const Period> periods = {};  ///< empty without a campaign
  bool two_point = false;
  bool coupled = false;  ///< the factor of q comes from the word of p
  bool rates_redrawn = true;
  /// For each lane the numbers of its M nodes, with the initial adopters last. The chain
  /// reorders them. Null if rates are equal.
  std::array<std::uint32_t*, block_size> nodes{};
  const float* times = nullptr;  ///< the sample times, and then infinity
  const Recorder::Halt* halts = nullptr;
  const std::atomic<bool>* stop = nullptr;
};

/// Sets the chain's lanes of `counts`, for its block.
void run_chain(InstructionSet set, const Chain& chain, BlockCounts& counts);

}  // namespace bassir
