#include "exactness/misfit.hpp"

#include <algorithm>
#include <cmath>

namespace bassir::support {

double misfit(const Cell& cell, const Estimates& estimates, const Exact& exact) {
  const auto n = static_cast<double>(estimates.replicas);
  double worst = 0;
  const auto note = [&](double distance, double sem) {
    const double errors = distance == 0 ? 0 : std::abs(distance) / sem;
    worst = std::isnan(errors) ? INFINITY : std::max(worst, errors);
  };
  const auto compare = [&](const MeanCurve& curve, const std::vector<double>& means) {
    for (std::size_t i = 0; i < means.size(); ++i) {
      // A sample with no rare nodes has no variance, but independent nodes would have this much.
      const double least = std::sqrt((std::abs(means[i] * (1 - means[i])) + 1e-10) / (n * cell.M));
      note(curve.mean[i] - means[i], std::max(curve.sem[i], least));
    }
  };
  compare(estimates.f, exact.f);
  compare(estimates.I, exact.I);
  for (std::size_t i = 0; i < exact.f_variance.size(); ++i) {
    const double variance = exact.f_variance[i];
    note(estimates.f_std[i] * estimates.f_std[i] - variance,
         std::sqrt((exact.f_fourth_moment[i] - variance * variance) / n));
  }
  return worst;
}

double misfit(const Ensemble& ensemble, std::uint64_t replicas, const Exact& exact) {
  return misfit(ensemble.cell, estimate(ensemble.cell, simulate(ensemble, replicas)), exact);
}

}  // namespace bassir::support
