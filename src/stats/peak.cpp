// "The peak" in docs/methods/error-bars.md describes the method.

#include "stats/peak.hpp"

#include <algorithm>
#include <cmath>

#include "stats/top.hpp"

namespace bassir {
namespace {

/// So many adoptions tell a rate to a few percent.
constexpr double adoptions_for_a_rate = 1000;
/// A hill spans the times at which the rate is above this part of its top.
constexpr double foot_of_a_hill = 0.5;
/// With fewer intervals, the samples do not resolve a hill, or a smooth stretch.
constexpr std::size_t least_in_a_hill = 3, least_in_a_fit = 4;
/// Each fit that has not settled gives way to one of this part of its length.
constexpr double narrowing = 0.7;
/// In standard errors.
constexpr double clearly = 2.5;

/// The samples from `first` to `last`, and so the intervals between them.
struct Range {
  std::size_t first = 0;
  std::size_t last = 0;

  std::size_t intervals() const { return last - first; }
};

/// Samples between which the rate is smooth.
struct Stretch : Range {
  double start = unknown;  ///< t = 0 or a kink; NaN where the rate goes on smoothly, like the next
  double end = unknown;
};

/// A local top of the rate, with the samples that it was fitted to.
struct Top : Peak {
  Range window = {};
  bool is_last = false;  ///< the rate may be rising still when the samples end
};

class PeakFinder {
 public:
  PeakFinder(const BatchedCurve& curve, double counted)
      : curve_(curve),
        t_(curve.t),
        least_rise_(std::min(adoptions_for_a_rate / counted, rise(all()) / 8)) {}

  Peak find(std::span<const double> kinks) const {
    if (least_rise_ == 0) return {};
    std::vector<Top> tops;
    bool has_blind_spot = false;
    for (std::size_t n = 0; n <= kinks.size() && (n == 0 || kinks[n - 1] < t_.back()); ++n) {
      const double start = n > 0 ? kinks[n - 1] : 0;
      const bool has_end = n < kinks.size() && kinks[n] <= t_.back();
      const Range range = {
          static_cast<std::size_t>(std::lower_bound(t_.begin(), t_.end(), start) - t_.begin()),
          has_end ? first_after(kinks[n]) - 1 : all().last};
      has_blind_spot = has_blind_spot || range.last <= range.first;
      if (range.last > range.first) add_tops({range, start, has_end ? kinks[n] : unknown}, tops);
    }
    if (has_blind_spot) tops.push_back(rough_top(densest(all())));
    const Top& best = *std::max_element(
        tops.begin(), tops.end(), [](const Top& a, const Top& b) { return a.height < b.height; });
    if (best.is_last) return {};
    const auto is_rival = [&](const Top& other) {
      // The two sides of a kink may have the same top.
      if (other.time == best.time) return false;
      return !(best.height - other.height >
               clearly * std::sqrt(best.height_sem * best.height_sem +
                                   other.height_sem * other.height_sem));
    };
    const bool is_placed = !std::isnan(best.time_sem + best.height_sem) && !has_blind_spot &&
                           std::none_of(tops.begin(), tops.end(), is_rival);
    return is_placed ? Peak(best) : Peak{best.time, unknown, best.height, unknown};
  }

 private:
  Range all() const { return {0, t_.size() - 1}; }
  std::size_t first_after(double time) const {
    return std::upper_bound(t_.begin(), t_.end(), time) - t_.begin();
  }
  double length(Range range) const { return t_[range.last] - t_[range.first]; }
  double rise(Range range) const {
    return curve_.f[range.last].value - curve_.f[range.first].value;
  }
  double rate(Range range) const { return rise(range) / length(range); }
  double sem_of_rate(Range range) const {
    return curve_.rise(range.first, range.last).sem() / length(range);
  }

  /// Without a fit, the top may well be half as high again as this mean.
  Top rough_top(Range range) const {
    return {{t_[range.first] + length(range) / 2, unknown, rate(range),
             rate(range) / 2 / clearly + sem_of_rate(range)},
            range,
            range.last == all().last};
  }

  /// The part with the highest rate, among those with enough adoptions to tell it.
  Range densest(Range range) const {
    Range best = range;
    for (Range part = {range.first, range.first}; part.first < range.last; ++part.first) {
      part.last = std::max(part.last, part.first + 1);
      while (part.last < range.last && rise(part) < least_rise_) ++part.last;
      if (rise(part) < least_rise_) break;
      if (rise(part) * length(best) > rise(best) * length(part)) best = part;
    }
    return best;
  }

  /// Widens the core while the rate, over about the core's length, is above the foot.
  Range hill_around(Range core, Range within) const {
    const double least = foot_of_a_hill * rate(core), width = length(core);
    Range hill = core;
    for (std::size_t inner = core.last; hill.first > within.first; --hill.first) {
      while (inner > hill.first && t_[inner - 1] - t_[hill.first - 1] >= width) --inner;
      if (rate({hill.first - 1, inner}) < least) break;
    }
    for (std::size_t inner = core.first; hill.last < within.last; ++hill.last) {
      while (inner < hill.last && t_[hill.last + 1] - t_[inner + 1] >= width) ++inner;
      if (rate({inner, hill.last + 1}) < least) break;
    }
    return hill;
  }

  /// The window of about that length around a time, with enough intervals for all terms of a fit.
  Range around(double time, double width, Range within) const {
    const std::size_t after = std::clamp(first_after(time), within.first + 1, within.last);
    Range window = {after - 1, after};
    while (window.intervals() < within.intervals()) {
      const bool goes_left =
          window.last == within.last ||
          (window.first > within.first && time - t_[window.first - 1] < t_[window.last + 1] - time);
      const Range wider =
          goes_left ? Range{window.first - 1, window.last} : Range{window.first, window.last + 1};
      if (window.intervals() >= RateFit::most_terms && length(wider) > width) break;
      window = wider;
    }
    return window;
  }

  /// The highest top of a stretch, and on each side of it the highest that a dip parts from it.
  void add_tops(const Stretch& stretch, std::vector<Top>& tops) const {
    const Range core = densest(stretch);
    const Range window = tops.emplace_back(fit_top(core, stretch)).window;
    for (const bool is_before : {true, false}) {
      const Stretch side = is_before
                               ? Stretch{{stretch.first, window.first}, stretch.start, unknown}
                               : Stretch{{window.last, stretch.last}, unknown, stretch.end};
      for (Range rest = side; rest.intervals() > 0;) {
        const Range other = densest(rest);
        if (rate(other) <= foot_of_a_hill * rate(core)) break;
        const Range gap = is_before ? Range{other.last, side.last} : Range{side.first, other.first};
        if (gap.intervals() > 0 &&
            rate(other) - rate(lowest(gap, length(other))) > 2 * clearly * sem_of_rate(other)) {
          tops.push_back(fit_top(other, side));
          break;
        }
        (is_before ? rest.last : rest.first) = is_before ? other.first : other.last;
      }
    }
  }

  /// The part of at least that length with the lowest rate.
  Range lowest(Range range, double width) const {
    Range best = range;
    for (Range part = {range.first, range.first}; part.first < range.last; ++part.first) {
      while (part.last < range.last && length(part) < width) ++part.last;
      if (length(part) >= width && rate(part) < rate(best)) best = part;
    }
    return best;
  }

  /// Narrows the window until its fit has settled. One that is too narrow to place the top yields
  /// to the one before, whose error counts its bias.
  Top fit_top(Range core, const Stretch& stretch) const {
    Top top = rough_top(core);
    Range window = hill_around(core, stretch);
    if (window.intervals() < least_in_a_hill || stretch.intervals() < least_in_a_fit) return top;
    if (window.intervals() < RateFit::most_terms) window = around(top.time, 0, stretch);
    for (;;) {
      const std::size_t samples = window.intervals() + 1;
      const RateFit fit({&t_[window.first], samples}, {&curve_.f[window.first], samples});
      const bool has_start = window.first == stretch.first && !std::isnan(stretch.start);
      const bool has_end = window.last == stretch.last && !std::isnan(stretch.end);
      const FitSpan span = {has_start ? stretch.start : t_[window.first],
                            has_end ? stretch.end : t_[window.last],
                            has_start ? t_[window.first + 1] - stretch.start : 0,
                            has_end ? stretch.end - t_[window.last - 1] : 0};
      const Peak found = top_of(fit, span);
      if (!std::isnan(found.time_sem) || std::isnan(top.time_sem))
        top = {found, window, found.time == t_.back() && !has_end};
      if (is_settled(fit) || window.intervals() <= RateFit::most_terms) return top;
      window = around(found.time, narrowing * length(window), window);
    }
  }

  const BatchedCurve& curve_;
  const std::vector<double>& t_;
  double least_rise_;
};

}  // namespace

Peak find_peak(const BatchedCurve& f, std::span<const double> kinks, double counted) {
  return PeakFinder(f, counted).find(kinks);
}

}  // namespace bassir
