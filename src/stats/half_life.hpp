#pragma once

#include <span>

#include "stats/estimates.hpp"

namespace bassir {

/// Interpolates the mean of f by a polynomial through up to six sample times around the crossing.
HalfLife estimate_half_life(std::span<const double> times, const MeanCurve& f);

}  // namespace bassir
