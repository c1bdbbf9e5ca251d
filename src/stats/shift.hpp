#pragma once

#include "stats/estimates.hpp"

namespace bassir {

/// A cell less its baseline, with the errors of the paired difference.
struct Shift {
  MeanCurve f;  ///< at the cell's times, and NaN past those of the baseline
  double t_half = unknown;
  double t_half_sem = unknown;
};

/// The two may differ in their replicas and their times. All is NaN if either has no replicas.
Shift estimate_shift(const Cell& cell, const Tally& tally, const Cell& baseline,
                     const Tally& of_baseline);

}  // namespace bassir
