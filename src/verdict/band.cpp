#include "verdict/band.hpp"

#include <algorithm>
#include <cmath>

namespace bassir {
namespace {

/// How far exact sampling may lie from a computed curve. The curve is good to 1e-8 of f. The clocks
/// are good to about 1e-7 of t, and t f' stays below 100 f (1 - f).
double numerical_allowance(double f) { return f * (1e-8 + 1e-5 * (1 - f)); }

/// The distance in units of the interval's reach towards the bound; past 1 it is significant.
double significance(const Margin& margin) {
  const double near_end = margin.distance > 0 ? margin.low : margin.high;
  return margin.distance / (margin.distance - near_end);
}

void keep_if(std::optional<Margin>& kept, const Margin& margin, auto is_better) {
  if (!kept || is_better(*kept)) kept = margin;
}

}  // namespace

Band::Band(const Cell& cell, const Tally& tally, const Bounds& bounds, double threshold,
           double alpha)
    : times_(cell.times),
      f_external_(bounds.f_external),
      f_(measure_f(cell, tally)),
      M_(cell.M),
      replicas_(static_cast<double>(tally.replicas())),
      threshold_(threshold),
      largest_jump_(cell.network_redrawn ? block_size : 1),
      may_miss_rise_(cell.initial > 0 || std::pow(1 - f_.mean.back(), replicas_) > alpha),
      may_miss_fall_(cell.initial > 0 || std::pow(f_.mean.front(), replicas_) > alpha) {
  // A hub that sways many nodes shows in the variance at middle times, if not at the extremes.
  // Stratifying hides it from the error, but not from the spread between replicas.
  const std::vector<double> spreads = cell.sampling == Sampling::stratified
                                          ? estimate_spread(cell, tally, f_)
                                          : std::vector<double>(times_.size());
  for (std::size_t sample = 0; sample < times_.size(); ++sample) {
    const double binomial = f_.mean[sample] * (1 - f_.mean[sample]) / replicas_;
    const double variance =
        std::max(f_.sem[sample] * f_.sem[sample], spreads[sample] * spreads[sample] / replicas_);
    if (binomial > 0) seen_jump_ = std::max(seen_jump_, variance / binomial);
  }
}

/// The d at which d^2 = threshold^2 (sem^2 + J d / n).
double Band::reach(std::size_t sample, double jump) const {
  const double offset = threshold_ * threshold_ * std::min(jump, largest_jump_) / (2 * replicas_);
  const double student = threshold_ * f_.sem[sample];
  return offset + std::sqrt(offset * offset + student * student);
}

Margin Band::margin_at(std::size_t sample, double bound, Side side) const {
  const double f = f_.mean[sample];
  // Where the sample shows no clusters, the model gives their mean size c: adopters for each
  // external adopter, which late on is also the gap between two. If the sizes are geometric, a
  // node's own cluster has 2 c - 1.
  const double cluster = std::max({f, bound, f_external_[sample]}) / f_external_[sample];
  const double jump = std::max(seen_jump_, (2 * cluster - 1) / M_);
  const double allowance = numerical_allowance(bound);
  const double up = std::min(1 - f, reach(sample, may_miss_rise_ ? largest_jump_ : jump));
  const double down = std::min(f, reach(sample, may_miss_fall_ ? largest_jump_ : jump));
  const bool lower = side == Side::lower;
  const double distance = inward_sign(side) * (f - bound);
  return {sample,
          times_[sample],
          distance,
          f_.sem[sample],
          distance - (lower ? down : up) - allowance,
          distance + (lower ? up : down) + allowance};
}

BoundVerdict Band::against(std::span<const double> curve, Side side) const {
  BoundVerdict result;
  std::optional<Margin> beyond, inside, nearest;
  double nearest_rank = 0;
  for (std::size_t sample = 0; sample < times_.size(); ++sample) {
    // At t = 0, or where nobody ever adopts, there is nothing to test.
    if (times_[sample] == 0 || f_external_[sample] == 0 || std::isnan(curve[sample])) continue;
    // An interval starts nearer to the bound than its mean, so most times cannot decide anything.
    const double distance = inward_sign(side) * (f_.mean[sample] - curve[sample]);
    if (distance >= 0 && (beyond || (inside && distance <= inside->low))) continue;
    const Margin margin = margin_at(sample, curve[sample], side);
    if (margin.high < 0) {
      if (!beyond) result.violated_from = margin.t;
      result.violated_until = margin.t;
      keep_if(beyond, margin, [&](const Margin& kept) { return margin.high < kept.high; });
    } else if (margin.low > 0) {
      keep_if(inside, margin, [&](const Margin& kept) { return margin.low > kept.low; });
    } else if (!beyond && !inside) {
      // Where the variance is zero, the distance has no measure in standard errors.
      const double rank = margin.sem > 0 ? significance(margin) : 0;
      if (nearest && !(rank > nearest_rank)) continue;
      nearest = margin;
      nearest_rank = rank;
    }
  }
  result.verdict = beyond ? Verdict::violated : inside ? Verdict::holds : Verdict::undecided;
  result.margin = beyond ? beyond : inside ? inside : nearest;
  return result;
}

}  // namespace bassir
