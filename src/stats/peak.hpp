#pragma once

#include "stats/estimates.hpp"

namespace bassir {

/// When and how high the mean rate of adoption is largest, up to the last sample time. All is NaN
/// if it is still rising then. The errors are NaN where the samples cannot place the peak.
struct Peak {
  double time = unknown;
  double time_sem = unknown;
  double height = unknown;
  double height_sem = unknown;
};

/// No fit spans one of the increasing `kinks`. f is the mean over `counted` nodes in all.
Peak find_peak(const BatchedCurve& f, std::span<const double> kinks, double counted);

}  // namespace bassir
