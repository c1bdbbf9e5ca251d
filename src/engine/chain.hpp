#pragma once

#include <array>
#include <atomic>
#include <cstdint>

#include "model/cell.hpp"
#include "random/instruction_set.hpp"
#include "stats/tally.hpp"

namespace bassir {

/// A node of a complete network. It adopts at rate [0] + [1] i / k and recovers at rate
/// [2] + [3] rho / k, so it holds p_j, q_j, r_j and r_nl.
using ChainNode = std::array<float, 4>;

/// The chain on the counts (S, I) of a complete network, for lanes of one block.
///
/// With unequal rates it is thinned: events are proposed at the largest rates, for a uniformly
/// chosen node, and accepted by that node's share of them.
struct Chain {
  std::uint64_t seed = 0;
  std::uint32_t M = 0;
  std::uint32_t first_lane = 0;
  std::uint32_t end_lane = 0;
  alignas(64) std::array<std::array<float, block_size>, 4> largest{};  ///< as `ChainNode`, by lane
  /// For each lane its M nodes, which the chain reorders. Null if their rates are equal.
  std::array<ChainNode*, block_size> nodes{};
  const float* times = nullptr;  ///< the sample times, and then infinity
  const std::atomic<bool>* stop = nullptr;
};

/// Sets the chain's lanes of `counts`, for `counts.block`.
void run_chain(InstructionSet set, const Chain& chain, BlockCounts& counts);

}  // namespace bassir
