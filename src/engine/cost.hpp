#pragma once

#include <cstdint>

#include "engine/simulator.hpp"

namespace bassir {

/// What an ensemble needs, from its sizes alone.
struct Cost {
  std::uint64_t shared_bytes = 0;  ///< its graph in the `GraphCache`, which holds only those in use
  std::uint64_t fast_bytes = 0;    ///< each simulator, with 16 replicas side by side
  std::uint64_t least_bytes = 0;   ///< each simulator, with one replica at a time
  /// A guess for the fast way, good for ranking cells; measure where it matters.
  double seconds_per_block = 0;
  std::uint32_t lanes = block_size;  ///< replicas at a time, the fast way
};

Cost cost_of(const Ensemble& ensemble);

}  // namespace bassir
