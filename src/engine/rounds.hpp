#pragma once

#include "engine/clocks.hpp"

namespace bassir {

/// The solver for nonlinear recovery, for a whole block. It works out a node's T and D afresh from
/// its neighbours', in rounds, until none changes. Causes come before their effects, so each round
/// mends the earliest event that is wrong, and the end is what `Events` find.
class Rounds {
 public:
  static constexpr std::uint64_t bytes_per_node = 2 * sizeof(float) * block_size;

  Rounds(InstructionSet set, const std::atomic<bool>* stop) : set_(set), stop_(stop) {}

  /// Draws the started `clocks`, and leaves the times in T and D. Returns the lanes that it leaves
  /// to the events: those in which an effect rounds to the time of its cause, since then the order
  /// of ties decides, or all if the block is slow to settle.
  LaneBits solve(const Topology& topology, Clocks& clocks, float r_nl);

  /// What the kernel works on.
  struct State {
    ClockArrays clocks;
    const float* X;
    const float* spells;  ///< before any neighbour cut them short
    const float* k;
    const OutArcs& in;
    const OutArcs& out;
    std::uint64_t* stale;  ///< a bit for each node
    float r_nl;
    float horizon;
    std::uint32_t tied = 0;  ///< a bit for each lane
  };

 private:
  InstructionSet set_;
  const std::atomic<bool>* stop_;
  Buffer<float> own_clocks_;
  std::vector<std::uint64_t> stale_;
};

}  // namespace bassir
