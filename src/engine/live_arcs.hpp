#pragma once

#include "engine/clocks.hpp"
#include "engine/sieve.hpp"

namespace bassir {

/// An arc between two slots that fires in the cell at hand.
struct LiveArc {
  std::uint32_t from;
  std::uint32_t to;
  float W;
  std::uint32_t next;  ///< for the `Shortlist` to chain them
};

/// Kernels that relax arcs, and keep those that are shorter than their target's time. No other can
/// matter. Each returns the end of what it kept, and may touch a vector's length past either list.
struct ArcFilter {
  explicit ArcFilter(InstructionSet set);

  /// Also drops those that do not fire.
  LiveArc* (*take)(const ClockArrays& clocks, LaneArcs arcs, std::uint32_t count, LiveArc* out);
  /// Only copies them, for arcs that `Sieve::relax` has taken.
  LiveArc* (*append)(LaneArcs arcs, std::uint32_t count, LiveArc* out);
  /// `out` may be the start of `arcs`, or before it.
  LiveArc* (*prune)(float* T, const LiveArc* arcs, std::size_t count, LiveArc* out);
};

}  // namespace bassir
