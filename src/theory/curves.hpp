#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "model/campaign.hpp"
#include "model/population.hpp"
#include "model/rates.hpp"

namespace bassir {

/// Fractions at each of the times asked for. S and f = 1 - S are both kept, because each holds its
/// relative accuracy where it is tiny.
struct Curve {
  std::vector<double> f, S, I, R;
  double t_half = 0;  ///< where f reaches 1/2, whatever the times; infinite if nowhere
};

/// `times` increase from 0 or later. Only `nonspatial` takes r_nl > 0, and then no heterogeneity;
/// `two_sided` takes no heterogeneity either. A mixture counts as heterogeneity. Throws
/// `std::invalid_argument` otherwise.
Curve limit_curve(Limit limit, const Rates& rates, const Heterogeneity& heterogeneity,
                  std::span<const double> times, const CurveOptions& options = {},
                  const Named<Timetable>& campaign = {}, const Mixture& mixture = {});

/// The same, faster: S, I and R are left empty.
Curve adoption_curve(Limit limit, const Rates& rates, const Heterogeneity& heterogeneity,
                     std::span<const double> times, const CurveOptions& options = {},
                     const Named<Timetable>& campaign = {}, const Mixture& mixture = {});

/// When the one-sided curve, the conjectured lower bound, reaches `level` in (0, 1); infinite if
/// it never does. Ignores r_nl. The last digits depend on the C library, so round what must be
/// reproduced.
double time_to_reach(double level, const Rates& rates, const Named<Timetable>& campaign = {});

}  // namespace bassir
