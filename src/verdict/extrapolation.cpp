#include "verdict/verdict.hpp"

#include <algorithm>
#include <cmath>

#include "stats/estimates.hpp"
#include "stats/series.hpp"
#include "theory/bisect.hpp"
#include "verdict/student.hpp"

namespace bassir {
namespace {

/// Slower than the boundary of a 4D lattice shrinks; the faster end is as good as at once.
constexpr double slowest_power = 0.25;
constexpr double fastest_power = 8;
/// With fewer external adoptions than this, a network is too small to say anything of large ones:
/// all sizes then wait alike for their first adopter.
constexpr double fewest_seeds = 10;

Batched difference(Batched left, const Batched& right) {
  left.add(-1, right);
  return left;
}

/// The law size = limit + c M^-power, through the three largest cells.
class Approach {
 public:
  Approach(std::span<const double, 3> M, std::span<const Batched, 3> sizes, double threshold)
      : first_ratio_(M[1] / M[0]),
        second_ratio_(M[2] / M[1]),
        last_(sizes[2]),
        first_fall_(difference(sizes[0], sizes[1])),
        second_fall_(difference(sizes[1], sizes[2])),
        threshold_(threshold) {}

  /// The power after moving both falls by so many thresholds, towards a faster approach. With no
  /// significant fall to fit, it is the usual 1.
  double power(double shift) const {
    if (second_fall_.value <= threshold_ * second_fall_.sem()) return 1;
    return power_for((first_fall_.value + shift * threshold_ * first_fall_.sem()) /
                     (second_fall_.value - shift * threshold_ * second_fall_.sem()));
  }

  /// The slowest approach, from either side, that the sizes do not rule out. A change faster than
  /// 1 / M may hide a slower one, so that is never ruled out.
  double slowest_allowed() const {
    const double first = std::abs(first_fall_.value) - threshold_ * first_fall_.sem();
    const double second = std::abs(second_fall_.value) + threshold_ * second_fall_.sem();
    const bool turns = first_fall_.value * second_fall_.value < 0 &&
                       std::abs(second_fall_.value) > threshold_ * second_fall_.sem();
    return turns || first <= 0 ? slowest_power : std::min(power_for(first / second), 1.0);
  }

  /// Holds the limit if the power is `a` or any higher one.
  std::array<double, 2> interval(double a, double threshold) const {
    const Batched far = limit(a);
    return {std::min(far.value - threshold * far.sem(), last_.value - threshold * last_.sem()),
            std::max(far.value + threshold * far.sem(), last_.value + threshold * last_.sem())};
  }

  Batched limit(double a) const {
    Batched value = last_;
    value.add(-1 / (std::pow(second_ratio_, a) - 1), second_fall_);
    return value;
  }

  /// The ends of the limit's interval, over all laws that the sizes allow. A fall faster than 1 / M
  /// may hide a slower one, so it never raises the lower end.
  double lowest_limit() const {
    const Batched value = limit(std::min(power(-1), 1.0));
    return value.value - threshold_ * value.sem();
  }
  double highest_limit() const {
    const Batched value = limit(power(1));
    return value.value + threshold_ * value.sem();
  }

 private:
  /// At which the first fall is `ratio` times the second.
  double power_for(double ratio) const {
    const auto is_too_fast = [&](double a) {
      return (std::pow(first_ratio_, a) - 1) / (1 - std::pow(second_ratio_, -a)) > ratio;
    };
    return is_too_fast(slowest_power) ? slowest_power
                                      : bisect(slowest_power, fastest_power, is_too_fast);
  }

  double first_ratio_, second_ratio_;
  Batched last_, first_fall_, second_fall_;
  double threshold_;
};

/// How far each of the series' cells is beyond the bound at one time.
std::vector<Batched> sizes_at(std::size_t sample, const Extrapolation& series,
                              const Evidence& evidence) {
  std::vector<Batched> sizes;
  for (const std::size_t cell : series.cells) {
    const Bounds& bounds = *evidence.bounds[cell];
    const Batched bound{(series.side == Side::lower ? bounds.f_lower : bounds.f_upper)[sample]};
    const Batched f = BatchMeans(evidence.cells[cell], evidence.tallies[cell]).f(sample);
    sizes.push_back(series.side == Side::lower ? difference(bound, f) : difference(f, bound));
  }
  return sizes;
}

/// Fills in a result that has its cells and side. Each statement in it is wrong with a chance of
/// `level` at most.
void complete(Extrapolation& result, const Evidence& evidence,
              std::span<const CellVerdict> verdicts, double level) {
  std::size_t violator = 0;
  Margin violation;
  for (std::size_t i = 0; i < result.cells.size(); ++i) {
    const BoundVerdict& verdict = verdicts[result.cells[i]].against(result.side);
    if (verdict.verdict != Verdict::violated || !verdict.margin) continue;
    violator = i;
    violation = *verdict.margin;
  }
  result.t = violation.t;

  const Bounds& bounds = *evidence.bounds[result.cells.back()];
  std::vector<double> M;
  std::uint64_t batches = batch_count;
  for (const std::size_t cell : result.cells) {
    M.push_back(evidence.cells[cell].M);
    batches = std::min(batches, batches_in(evidence.tallies[cell]));
  }
  const std::vector<Batched> sizes = sizes_at(violation.sample, result, evidence);
  for (const Batched& size : sizes) {
    result.sizes.push_back(size.value);
    result.sems.push_back(size.sem());
  }
  const double threshold = StudentThresholds(level).at(batches - 1);
  const auto approach_of = [&](std::span<const Batched> at_one_time) {
    return Approach{std::span(M).last<3>(), at_one_time.last<3>(), threshold};
  };
  const Approach approach = approach_of(sizes);
  const bool levels_off = approach.power(1) > slowest_power;
  result.power = approach.power(0);
  result.limit = levels_off ? approach.limit(result.power).value : unknown;
  result.limit_sem = levels_off ? approach.limit(result.power).sem() : unknown;

  const bool remains = approach.lowest_limit() > 0;
  const double half = sizes.back().value / 2;
  if (violator + 1 < sizes.size()) {
    const Batched fall = difference(sizes[violator], sizes.back());
    if (!remains && fall.value > threshold * fall.sem()) result.trend = Trend::fades;
  } else if (remains) {
    const double seeds = M.back() * bounds.f_external[violation.sample];
    if (result.limit > half && seeds >= fewest_seeds) result.trend = Trend::persists;
  } else if (levels_off && approach.highest_limit() < half) {
    result.trend = Trend::fades;
  }

  if (!levels_off && result.trend != Trend::fades) return;
  // The time was chosen for its large violation, so the lower end must hold at all times at once.
  // Large networks may violate most at another time, so the upper end is the highest of any.
  const double slowest = approach.slowest_allowed();
  const std::size_t samples = bounds.f_lower.size();
  const double for_all_times =
      StudentThresholds(level / static_cast<double>(samples)).at(batches - 1);
  double high = -1;
  for (std::size_t sample = 0; sample < samples; ++sample) {
    const Approach then = approach_of(sizes_at(sample, result, evidence));
    high = std::max(high, then.interval(slowest, threshold)[1]);
  }
  // A difference of fractions is never beyond 1.
  const double low = levels_off ? approach.interval(slowest, for_all_times)[0] : -1;
  result.limit_interval = {std::max(low, -1.0), std::min(high, 1.0)};
}

}  // namespace

std::vector<Extrapolation> extrapolate(const Evidence& evidence,
                                       std::span<const CellVerdict> verdicts, double alpha) {
  std::vector<Extrapolation> results;
  for (std::vector<std::size_t>& cells : series_in(Varying::M, evidence.cells)) {
    std::erase_if(cells, [&](std::size_t cell) { return batches_in(evidence.tallies[cell]) < 2; });
    for (const Side side : {Side::lower, Side::upper}) {
      const auto is_violated = [&](std::size_t cell) {
        return verdicts[cell].against(side).verdict == Verdict::violated;
      };
      if (cells.size() < 3 || std::none_of(cells.begin(), cells.end(), is_violated)) continue;
      results.emplace_back().cells = cells;
      results.back().side = side;
    }
  }
  for (Extrapolation& result : results) {
    complete(result, evidence, verdicts, alpha / static_cast<double>(results.size()));
  }
  return results;
}

}  // namespace bassir
