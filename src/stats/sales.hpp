#pragma once

#include "stats/peak.hpp"

namespace bassir {

/// The errors come from the batches.
struct Sales {
  MeanCurve curve;  ///< adoptions per node and unit of time since the sample before
  Peak peak;
};

Sales estimate_sales(const Cell& cell, const Tally& tally);

}  // namespace bassir
