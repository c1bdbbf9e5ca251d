#include <fmt/format.h>

#include <cmath>

#include "engine/bias.hpp"
#include "model/parameters.hpp"

namespace bassir {
namespace {

/// How fast f can rise in a period of a campaign.
struct Speeds {
  double p;
  double q;

  /// A rise does not stay steep: the latest that a large network takes off is after 20 / q.
  double slope(const Period& period, double since_rise) const {
    return std::min(p * period.p + q * period.q / 4, 2.5 / since_rise);
  }
};

Speeds speeds_of(const Ensemble& ensemble) {
  const Cell& cell = ensemble.cell;
  return {cell.rates.p,
          cell.rates.q * std::max(full_influence(ensemble), strongest_link(ensemble))};
}

/// Where a campaign raises a rate, all nodes feel that at once, so f may be steep at a late time.
/// Calls `visit(t, bias)` for each recorded time, with what the rounding of times near it may do.
template <class Visit>
void each_steep_time(const Ensemble& ensemble, bool along_links, const Visit& visit) {
  const Cell& cell = ensemble.cell;
  const Speeds speeds = speeds_of(ensemble);
  const std::span periods = cell.timetable().periods();
  auto period = periods.begin();
  double last_rise = 0;
  for (const double t : cell.recorded_times()) {
    double bias = 0;
    // Each period that holds the time, give or take its rounding.
    for (;; ++period) {
      if (period->end >= t * (1 - 0x1p-22) && last_rise > 0) {
        const double since = std::max(t - last_rise, 0.0), spread = speeds.q * period->q;
        bias = std::max(bias, at_most_one(0x1p-23 * t * speeds.slope(*period, since)));
        if (along_links && spread > 0) {
          bias = std::max(
              bias, at_most_one(cell.M / (spread * since)) * rounding_shift(0x1p-23 * spread * t));
        }
      }
      if (period->end > t * (1 + 0x1p-22)) break;
      if (period[1].p > period->p || period[1].q > period->q) last_rise = period->end;
    }
    visit(t, bias);
  }
}

/// The ends of the periods round too, which changes how long each factor acts. A front that such an
/// end stops has also lost some of its delays.
double bias_of_periods(const Ensemble& ensemble, bool along_links) {
  const Cell& cell = ensemble.cell;
  const Speeds speeds = speeds_of(ensemble);
  const auto error_of = [](double t) { return std::abs(static_cast<float>(t) - t); };
  double squares = 0, of_fronts = 0;
  for (const Period& period : cell.timetable().periods()) {
    if (period.start > cell.last_time()) break;
    const double end = std::min(period.end, cell.last_time()), length = end - period.start;
    const double moved = error_of(period.start) + (end == period.end ? error_of(end) : 0);
    const double bias = moved > 0 ? at_most_one(moved * speeds.slope(period, length)) : 0;
    squares += bias * bias;
    const double spread = speeds.q * period.q;
    if (!along_links || spread == 0) continue;
    of_fronts = std::max(of_fronts, at_most_one(cell.M / (spread * length)) *
                                        rounding_shift(0x1p-23 * spread * end));
  }
  return std::max(std::sqrt(squares), of_fronts);
}

}  // namespace

double bias_of_campaign(const Ensemble& ensemble, bool along_links) {
  if (!ensemble.cell.has_campaign()) return 0;
  double worst = bias_of_periods(ensemble, along_links);
  each_steep_time(ensemble, along_links,
                  [&](double, double bias) { worst = std::max(worst, bias); });
  return worst;
}

void require_distinct_samples(const Ensemble& ensemble) {
  double time_before = 0, bias_before = 0;
  each_steep_time(ensemble, false, [&](double t, double bias) {
    if (t - time_before < 0x1p-21 * t && std::max(bias, bias_before) > tolerated_bias) {
      throw KeyError("campaign",
                     fmt::format("f rises too steeply to tell the recorded times {} and {} apart; "
                                 "expected them to differ by a millionth or more",
                                 time_before, t));
    }
    time_before = t;
    bias_before = bias;
  });
}

}  // namespace bassir
