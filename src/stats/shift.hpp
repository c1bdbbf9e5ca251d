#pragma once

#include "stats/estimates.hpp"
#include "stats/series.hpp"

namespace bassir {

/// f less the f of the cell's baseline (see `find_baselines`), with the error of the paired
/// difference. The two may have different numbers of replicas. NaN if either has none, or
/// `baseline` is null.
MeanCurve estimate_shift(const Cell& cell, const Tally& tally, const Tally* baseline);

}  // namespace bassir
