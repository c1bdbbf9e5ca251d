#pragma once

#include "engine/sieve.hpp"

namespace bassir {

/// An arc between two slots that fires in the cell at hand.
struct LiveArc {
  std::uint32_t from;
  std::uint32_t to;
  float W;
  std::uint32_t next;  ///< for the `Shortlist` to chain them
};

/// Kernels for a list that is made as the times fall. Each returns the end of what it wrote, and
/// may touch a vector's length past either list.
struct LiveArcs {
  explicit LiveArcs(InstructionSet set);

  /// Copies what `Sieve::relax` has passed.
  LiveArc* (*append)(LaneArcs arcs, std::uint32_t count, LiveArc* out);
  /// Relaxes the arcs, and keeps those that are shorter than their target's time. No other can
  /// matter. `out` may be the start of `arcs`, or before it.
  LiveArc* (*prune)(float* T, const LiveArc* arcs, std::size_t count, LiveArc* out);
};

}  // namespace bassir
