#pragma once

#include "engine/simulator.hpp"

namespace bassir {

/// What a short trial of a cell found, in terms that carry over to similar cells.
struct Trial {
  double slowness = 1;       ///< the time of a block over `Cost::seconds_per_block`
  double setup_seconds = 0;  ///< to build the graph and touch the memory
  double variance = 1;       ///< of f between replicas at its largest, times M
  double first_seconds = 0;  ///< from nothing to the first replica that is finished
};

/// Times a few blocks or replicas. If one takes longer than `allowed_seconds`, the cell is tried at
/// growing sizes up to that, and the trend is carried on to its own.
Trial probe(Simulator& simulator, const Ensemble& ensemble, double allowed_seconds);

/// Of a cell's time alone, the part that it still takes in a large bundle. Times some cells of one
/// family alone and together, at a size that takes about `allowed_seconds`.
double unshared_part(Simulator& simulator, std::span<const Ensemble> cells, double allowed_seconds);

}  // namespace bassir
