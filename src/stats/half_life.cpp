#include "stats/estimates.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "theory/polynomial.hpp"

namespace bassir {
namespace {

constexpr std::size_t most_points = 6;
/// Slopes within this factor of each other count as alike.
constexpr double most_bend = 2;
constexpr double normal_quantile = 1.959963984540054;  // of a 95% interval

struct Point {
  double t = 0;
  double f = 0;
  double sem = 0;
  /// The smooth stretches of f on its two sides, which differ if it lies on a kink.
  std::ptrdiff_t stretch_before = 0;
  std::ptrdiff_t stretch_after = 0;
};

/// The samples, which start at f(0) whether or not that time was asked for.
std::vector<Point> points_of(std::span<const double> times, const MeanCurve& f, double initial,
                             std::span<const double> kinks) {
  std::vector<Point> points = {{0, initial, 0}};
  for (std::size_t i = 0; i < times.size(); ++i) {
    if (times[i] == 0) continue;
    const auto [before, after] = std::equal_range(kinks.begin(), kinks.end(), times[i]);
    points.push_back(
        {times[i], f.mean[i], f.sem[i], before - kinks.begin(), after - kinks.begin()});
  }
  return points;
}

/// The two points around a crossing, then their neighbours from the nearest outwards.
struct Stencil {
  std::array<double, most_points> t{};
  std::array<double, most_points> f{};
  std::size_t size = 0;
  double sem = 0;  ///< of f at the crossing

  void add(const Point& point) {
    t[size] = point.t;
    f[size++] = point.f;
  }

  /// Whether the slope changes gently over three intervals in a row, the first two points' among
  /// them. Only then can a fit be trusted.
  bool resolves_crossing() const {
    std::vector<std::pair<double, double>> sorted;
    for (std::size_t i = 0; i < size; ++i) sorted.emplace_back(t[i], f[i]);
    std::sort(sorted.begin(), sorted.end());
    int in_a_row = 0;
    double before = 0;
    for (std::size_t i = 1; i < size; ++i) {
      const auto [start, f_at_start] = sorted[i - 1];
      const double slope = (sorted[i].second - f_at_start) / (sorted[i].first - start);
      const bool is_alike = slope * most_bend > before && slope < before * most_bend;
      if (!is_alike && start > t[0]) break;
      in_a_row = is_alike ? in_a_row + 1 : 1;
      before = slope;
    }
    return in_a_row >= 3;
  }

  double crossing(double level, std::size_t points) const {
    return Polynomial<most_points>(t, f, points).crossing(t[0], t[1], level);
  }
};

std::optional<Stencil> stencil_at(const std::vector<Point>& points, double level) {
  const auto after = std::find_if(points.begin(), points.end(),
                                  [&](const Point& point) { return point.f >= level; });
  if (after == points.begin() || after == points.end()) return std::nullopt;
  const Point& before = after[-1];
  Stencil stencil;
  stencil.add(before);
  stencil.add(*after);
  stencil.sem = before.sem + (after->sem - before.sem) * (level - before.f) / (after->f - before.f);

  // Points that crowd each other would amplify the noise.
  const double least_gap = (after->t - before.t) / 4;
  const std::ptrdiff_t stretch = before.stretch_after;
  if (after->stretch_before != stretch) return stencil;
  const auto left_end = std::make_reverse_iterator(std::partition_point(
      points.begin(), after, [&](const Point& point) { return point.stretch_after < stretch; }));
  const auto right_end = std::partition_point(
      after, points.end(), [&](const Point& point) { return point.stretch_before == stretch; });
  auto left = std::make_reverse_iterator(after);
  auto right = after;
  double first = before.t;
  double last = after->t;
  while (stencil.size < most_points) {
    while (left != left_end && first - left->t < least_gap) ++left;
    while (right != right_end && right->t - last < least_gap) ++right;
    if (left == left_end && right == right_end) break;
    const bool go_left =
        right == right_end || (left != left_end && before.t - left->t < right->t - after->t);
    const Point& next = go_left ? *left : *right;
    (go_left ? first : last) = next.t;
    stencil.add(next);
  }
  return stencil;
}

/// Steady advertising takes f to 1. An outbreak from initial adopters, or a campaign, may end
/// anywhere.
bool may_level_off(const std::vector<Point>& points) {
  return points.front().f > 0 || points.back().stretch_before > 0;
}

/// What two points fewer would change. A curve that leaps between two samples fools both fits
/// alike, so the error also tends to that of a crossing anywhere between them.
double interpolation_error(const std::vector<Point>& points, const Stencil& stencil, double time) {
  double anywhere = (stencil.t[1] - stencil.t[0]) / std::sqrt(12.0);
  double leap = stencil.f[1] - stencil.f[0];
  if (may_level_off(points)) {
    // Then a leap need not be high to be all of the rise, and the fit crosses at its very end.
    const double off_centre = time - (stencil.t[0] + stencil.t[1]) / 2;
    anywhere = std::sqrt(anywhere * anywhere + off_centre * off_centre);
    leap /= points.back().f - points.front().f;
  }
  if (stencil.size == 2) return anywhere;
  const double rough = stencil.crossing(0.5, std::max<std::size_t>(stencil.size - 2, 2));
  return std::max(std::abs(time - rough), anywhere * leap * leap * leap * leap);
}

/// How far on either side of 1/2 the noise of f reaches.
double reach_of(double sem_of_f) { return std::min(2 * sem_of_f, 0.25); }

/// Woodruff's method: the times at which f crosses the ends of its own interval around 1/2. Unlike
/// a slope at one point, this stays steady where the samples are close and noisy.
/// Across a kink the two sides differ, and the longer counts.
double sampling_error(const std::vector<Point>& points, std::span<const double> kinks,
                      double sem_of_f, double time) {
  const double reach = reach_of(sem_of_f);
  if (reach == 0) return 0;
  double span = 0;
  double rise = 0;
  double longer = 0;
  for (const double level : {0.5 - reach, 0.5 + reach}) {
    if (const auto stencil = stencil_at(points, level)) {
      const double side = std::abs(stencil->crossing(level, stencil->size) - time);
      longer = std::max(longer, side);
      span += side;
      rise += reach;
    }
  }
  const auto kink = std::lower_bound(kinks.begin(), kinks.end(), time - longer);
  if (kink != kinks.end() && *kink <= time + longer) return sem_of_f * longer / reach;
  return sem_of_f * span / rise;
}

/// f is monotone, so two samples always bracket a crossing. Where they tell no more than that, the
/// 95% interval must hold the whole bracket. Noise may have put 1/2 in the next one.
double bracket_error(const std::vector<Point>& points, double reach, double time, double noise) {
  double farthest = 0;
  for (const double level : {0.5 - reach, 0.5, 0.5 + reach}) {
    const auto stencil = stencil_at(points, level);
    // Samples that are closer than the noise show no slope, and need not.
    if (!stencil || stencil->t[1] - stencil->t[0] < 2 * noise || stencil->resolves_crossing())
      continue;
    farthest = std::max({farthest, time - stencil->t[0], stencil->t[1] - time});
  }
  return farthest / normal_quantile;
}

/// Two fits may agree by accident, so the interval must hold those of three points and more.
double disagreement(const Stencil& stencil, double time) {
  double most = 0;
  for (std::size_t points = 3; points < stencil.size; ++points)
    most = std::max(most, std::abs(stencil.crossing(0.5, points) - time));
  return most / normal_quantile;
}

}  // namespace

HalfLife estimate_half_life(const Cell& cell, const Tally& tally) {
  return estimate_half_life(cell, estimate_f(cell, tally));
}

HalfLife estimate_half_life(const Cell& cell, const MeanCurve& f) {
  return estimate_half_life(cell.times, f, cell.initial_fraction(), cell.kinks());
}

HalfLife estimate_half_life(std::span<const double> times, const MeanCurve& f, double initial,
                            std::span<const double> kinks) {
  if (initial >= 0.5) return {};
  const std::vector<Point> points = points_of(times, f, initial, kinks);
  const std::optional<Stencil> stencil = stencil_at(points, 0.5);
  if (!stencil) return {unknown, unknown, unknown};
  const double time = stencil->crossing(0.5, stencil->size);
  const double bias = interpolation_error(points, *stencil, time);
  const bool may_never_cross = may_level_off(points) && points.back().f < 0.5 + 2 * stencil->sem;
  if (std::isnan(stencil->sem) || may_never_cross)
    return {time, unknown, std::max(bias, bracket_error(points, 0, time, 0))};
  const double noise = sampling_error(points, kinks, stencil->sem, time);
  const double sem = std::sqrt(noise * noise + bias * bias);
  const double least = std::max(bracket_error(points, reach_of(stencil->sem), time, noise),
                                disagreement(*stencil, time));
  const double time_per_f = noise > 0 ? noise / stencil->sem : 0;
  if (least > sem) return {time, least, std::sqrt(least * least - noise * noise), time_per_f};
  return {time, sem, bias, time_per_f};
}

}  // namespace bassir
