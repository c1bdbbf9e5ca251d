#pragma once

#include <vector>

#include "bassir/model.hpp"

namespace bassir {

/// Fractions at each time.
struct ExactCurve {
  std::vector<double> f, S, I, R;
  double t_half = 0;  ///< where f reaches 1/2, whatever the times; infinite if nowhere
};

/// Only `nonspatial` takes r_nl > 0, and then no heterogeneity; `two_sided` takes no heterogeneity.
/// A population counts as heterogeneity, and must be placed at random.
ExactCurve exact_curve(Limit limit, const Rates& rates, const std::vector<double>& times,
                       const Heterogeneity& heterogeneity = {});
ExactCurve exact_curve(Limit limit, const Rates& rates, const std::vector<double>& times,
                       const Heterogeneity& heterogeneity, const CurveOptions& options);
ExactCurve exact_curve(Limit limit, const Rates& rates, const std::vector<double>& times,
                       const Heterogeneity& heterogeneity, const CurveOptions& options,
                       const Campaign& campaign, const Population& population = {});

}  // namespace bassir
