#pragma once

#include "stats/estimates.hpp"

namespace bassir {

/// Batches for each node would be too large. So where the replicas of a block depend on each other,
/// a node's error is from the last three of these, which count whole blocks.
namespace node_sums {
extern const SumArray adopted, whole_blocks, in_blocks, block_squares;
}

/// Each node's chance of having adopted, as [node][node time].
MeanCurve estimate_nodes(const Cell& cell, const Tally& tally);

}  // namespace bassir
