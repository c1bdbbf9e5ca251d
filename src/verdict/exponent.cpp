#include "verdict/verdict.hpp"

#include <algorithm>
#include <cmath>

#include "stats/estimates.hpp"
#include "stats/series.hpp"
#include "verdict/student.hpp"

namespace bassir {
namespace {

/// A shift is fitted if it is significant at this level: nearer zero, its logarithm is biased.
constexpr double clear_level = 1e-3;

/// The sum of f over the sample times. Unlike its largest value, it has no bias from selection.
Batched summed_f(const Evidence& evidence, std::size_t cell) {
  const BatchMeans batches(evidence.cells[cell], evidence.tallies[cell]);
  Batched sum;
  for (std::size_t sample = 0; sample < evidence.cells[cell].times.size(); ++sample) {
    sum.add(1, batches.f(sample));
  }
  return sum;
}

struct Point {
  double log_eta = 0;
  Batched log_shift;
  double weight = 0;
  bool raises = false;
};

Point point_of(double eta, const Batched& shift) {
  // The noise grows as eta and the shift as its square. Weights estimated from the data would add
  // noise of their own.
  Point point{std::log(eta), {}, eta * eta, shift.value > 0};
  point.log_shift.add(1 / shift.value, shift);
  point.log_shift.value = std::log(std::abs(shift.value));
  return point;
}

/// Weighted least squares. The slope is linear in the points, so it inherits their paired errors.
Batched slope_through(const std::vector<Point>& points) {
  double weights = 0, centre = 0, scatter = 0;
  for (const Point& point : points) {
    weights += point.weight;
    centre += point.weight * point.log_eta;
  }
  centre /= weights;
  for (const Point& point : points) scatter += point.weight * std::pow(point.log_eta - centre, 2);
  Batched slope;
  for (const Point& point : points) {
    slope.add(point.weight * (point.log_eta - centre) / scatter, point.log_shift);
  }
  return slope;
}

EtaExponent fit(const Evidence& evidence, const std::vector<std::size_t>& cells,
                std::optional<std::size_t> baseline, StudentThresholds& thresholds) {
  EtaExponent result{cells, {}, unknown, unknown, ""};
  if (!baseline || batches_in(evidence.tallies[*baseline]) < 2) {
    result.why_not = "it needs the same cell at eta = 0, with error bars";
    return result;
  }
  const Batched homogeneous = summed_f(evidence, *baseline);
  std::vector<Point> points;
  for (const std::size_t cell : cells) {
    const std::uint64_t batches =
        std::min(batches_in(evidence.tallies[cell]), batches_in(evidence.tallies[*baseline]));
    if (batches < 2) continue;
    Batched shift = summed_f(evidence, cell);
    shift.add(-1, homogeneous);
    if (shift.sem() == 0 || std::abs(shift.value) <= thresholds.at(batches - 1) * shift.sem()) {
      continue;
    }
    points.push_back(point_of(evidence.cells[cell].heterogeneity.eta, shift));
    result.fitted.push_back(cell);
  }
  const auto differs = [&](const Point& point) { return point.raises != points.front().raises; };
  if (points.size() < 2) {
    result.why_not = "fewer than two shifts stand clear of their errors";
  } else if (std::any_of(points.begin(), points.end(), differs)) {
    result.why_not = "the shifts differ in sign";
  } else {
    const Batched slope = slope_through(points);
    result.exponent = slope.value;
    result.sem = slope.sem();
  }
  return result;
}

}  // namespace

std::vector<EtaExponent> fit_exponents(const Evidence& evidence) {
  const auto baselines = find_homogeneous(evidence.cells);
  StudentThresholds thresholds(clear_level);
  std::vector<EtaExponent> results;
  for (const std::vector<std::size_t>& cells : series_in(Varying::eta, evidence.cells)) {
    if (cells.size() >= 2) results.push_back(fit(evidence, cells, baselines[cells[0]], thresholds));
  }
  return results;
}

}  // namespace bassir
