#include "stats/shift.hpp"

#include <algorithm>
#include <cmath>

#include "model/keys.hpp"
#include "stats/moments.hpp"

namespace bassir {
namespace {

/// A value with its noise, and the likely error of its method.
struct Reading {
  Batched noisy;
  double bias = 0;
};

/// A cell's f at any time up to its last.
class Interpolation : BatchedCurve {
 public:
  Interpolation(const Cell& cell, const Tally& tally)
      : BatchedCurve(cell, tally), kinks_(cell.kinks()) {}

  /// Between samples it is the cubic through four of them, and its bias what one fewer would
  /// change. Where kinks leave fewer, f may be anywhere between its two neighbours.
  Reading at(double time) const {
    const std::size_t after = std::lower_bound(t.begin(), t.end(), time) - t.begin();
    if (after == t.size()) return {{unknown}, unknown};
    if (t[after] == time) return {f[after]};
    std::size_t first = after - 1, last = after;
    Batched rough = through(first, last, time), fine = rough;
    while (last - first < 3) {
      const bool may_go_left = first > 0 && is_smooth(first - 1, last);
      const bool may_go_right = last + 1 < t.size() && is_smooth(first, last + 1);
      if (!may_go_left && !may_go_right) break;
      may_go_left && (!may_go_right || after - first <= last - after + 1) ? --first : ++last;
      rough = std::exchange(fine, through(first, last, time));
    }
    const double step = rise(after - 1, after).value;
    if (last - first < 3) return {through(after - 1, after, time), step / 2};
    // A curve that leaps between two samples fools both fits alike.
    const double leap = step / (f.back().value - f.front().value);
    return {fine,
            std::max(std::abs(fine.value - rough.value), step > 0 ? step * leap * leap * leap : 0)};
  }

 private:
  bool is_smooth(std::size_t first, std::size_t last) const {
    const auto kink = std::upper_bound(kinks_.begin(), kinks_.end(), t[first]);
    return kink == kinks_.end() || *kink >= t[last];
  }

  Batched through(std::size_t first, std::size_t last, double time) const {
    Batched sum;
    for (std::size_t i = first; i <= last; ++i) {
      double weight = 1;
      for (std::size_t j = first; j <= last; ++j)
        weight *= i == j ? 1 : (time - t[j]) / (t[i] - t[j]);
      sum.add(weight, f[i]);
    }
    return sum;
  }

  std::vector<double> kinks_;
};

/// Batches that hold different replicas in the two cells cannot show what those share. Shared
/// clocks move both the same way, so the error of independent cells is then on the safe side.
double error_of_difference(Reading one, const Reading& other, bool are_paired) {
  const double apart = are_paired ? 0 : other.noisy.sem();
  if (are_paired) one.noisy.add(-1, other.noisy);
  const double noise = one.noisy.sem(),
               more = apart * apart + one.bias * one.bias + other.bias * other.bias;
  if (std::isnan(noise + more)) return unknown;
  return more == 0 ? noise : std::sqrt(noise * noise + more);
}

/// Up to this time the two cells have the very same adoptions.
double alike_until(const Cell& cell, const Cell& other) {
  if (Keys{"campaign"}.compare_without(cell, other) != 0) return 0;
  const std::span own = cell.timetable().periods(), theirs = other.timetable().periods();
  for (std::size_t n = 0;; ++n) {
    if (own[n].p != theirs[n].p || own[n].q != theirs[n].q) return own[n].start;
    if (own[n].end != theirs[n].end || std::isinf(own[n].end))
      return std::min(own[n].end, theirs[n].end);
  }
}

Reading half_life_of(const Cell& cell, const Tally& tally, const Interpolation& f) {
  const HalfLife found = estimate_half_life(cell, tally);
  if (std::isnan(found.sem)) return {{found.time}, unknown};
  Reading reading = {{}, found.interpolation_error};
  reading.noisy.add(-found.time_per_f, f.at(found.time).noisy);
  reading.noisy.value = found.time;
  return reading;
}

}  // namespace

Shift estimate_shift(const Cell& cell, const Tally& tally, const Cell& baseline,
                     const Tally& of_baseline) {
  if (tally.replicas() == 0 || of_baseline.replicas() == 0) return {MeanCurve::unknown_at(cell)};
  if (&tally == &of_baseline) {
    const std::vector<double> zeros(cell.times.size());
    const bool has_half_life = BatchMeans(cell, tally).f(cell.times.size() - 1).value >= 0.5;
    const double none = has_half_life ? 0 : unknown;
    return {{zeros, zeros}, none, none};
  }
  const bool are_paired = cell.has_dependent_replicas() == baseline.has_dependent_replicas();
  // The effect of heterogeneity alone has no least error, and so keeps the bits that it always had.
  const double least = spread_keys().compare_without(cell, baseline) == 0
                           ? 0
                           : std::max(least_error(cell, tally) / cell.M,
                                      least_error(baseline, of_baseline) / baseline.M);
  const double start = least > 0 ? alike_until(cell, baseline) : 0;
  const Interpolation own(cell, tally), other(baseline, of_baseline);
  Shift shift = {MeanCurve::with_room_for(cell)};
  for (const double t : cell.times) {
    const Reading one = own.at(t), two = other.at(t);
    shift.f.mean.push_back(std::isnan(two.bias) ? unknown : one.noisy.value - two.noisy.value);
    shift.f.sem.push_back(error_of_difference(one, two, are_paired));
    if (t > start && (cell.may_adopt_by(t) || baseline.may_adopt_by(t)))
      raise(shift.f.sem.back(), least);
  }
  const Reading one = half_life_of(cell, tally, own),
                two = half_life_of(baseline, of_baseline, other);
  if (std::isnan(one.noisy.value + two.noisy.value)) return shift;
  shift.t_half = one.noisy.value - two.noisy.value;
  shift.t_half_sem = error_of_difference(one, two, are_paired);
  return shift;
}

}  // namespace bassir
