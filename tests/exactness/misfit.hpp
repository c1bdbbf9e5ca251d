#pragma once

#include "stats/estimates.hpp"
#include "support/ensembles.hpp"
#include "support/solvers.hpp"

namespace bassir::support {

/// Standard errors. Chance passes the first in about 2% of seeds over the 400 reference values, and
/// the second in under 1% over the thousand other comparisons.
inline constexpr double reference_limit = 4;
inline constexpr double limit = 4.5;

/// The largest distance of f, I and the spread of f from their exact values, in standard errors.
double misfit(const Cell& cell, const Estimates& estimates, const Exact& exact);
double misfit(const Ensemble& ensemble, std::uint64_t replicas, const Exact& exact);

}  // namespace bassir::support
