#pragma once

#include <algorithm>

#include "network/ensemble.hpp"

// A bias is an estimate of how far the mean of f could be off, on the least favourable
// network. It depends only on products and ratios, so the unit of time does not matter.
// "Precision" in docs/methods/method.md explains each.

namespace bassir {

/// The error of the most replicas that a cell may have, where f is 0 or 1 in each.
inline constexpr double tolerated_bias = 1e-5;

inline double at_most_one(double value) { return std::min(value, 1.0); }

/// The relative change in an exponential's mean from rounding it to steps of so many means.
inline double rounding_shift(double step) { return at_most_one(step * step / 24); }

/// What single precision adds under the cell's campaign. `along_links` is false on the complete
/// network.
double bias_of_campaign(const Ensemble& ensemble, bool along_links);

/// The fine events hand their times over in single precision. Throws `KeyError` if that cannot part
/// two recorded times between which a campaign makes f rise.
void require_distinct_samples(const Ensemble& ensemble);

}  // namespace bassir
