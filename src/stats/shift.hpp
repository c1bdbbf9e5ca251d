#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "stats/estimates.hpp"

namespace bassir {

/// For each cell, the position of the same cell at eta = 0, which may be its own.
std::vector<std::optional<std::size_t>> find_baselines(std::span<const Cell> cells);

/// f less the f of the cell's baseline, with the error of the paired difference. The two may have
/// different numbers of replicas. NaN if either has none, or `baseline` is null.
MeanCurve estimate_shift(const Cell& cell, const Tally& tally, const Tally* baseline);

}  // namespace bassir
