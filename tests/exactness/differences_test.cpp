// How often the 95% intervals of shifts, sales and the peak hold the truth.

#include <fmt/format.h>
#include <gtest/gtest.h>

#include <cmath>

#include "stats/sales.hpp"
#include "stats/shift.hpp"
#include "support/ensembles.hpp"
#include "support/solvers.hpp"
#include "theory/curves.hpp"
#include "verdict/student.hpp"

namespace bassir {
namespace {

using namespace support;
using enum NetworkType;

/// With so many, a true 95% leaves 90 to 99% about once in 10^4.
constexpr int seeds = 400;

class Coverage {
 public:
  void add(double value, double sem, double truth, std::uint64_t batches) {
    if (std::isnan(sem)) return;
    const double reach = thresholds_.at(batches - 1) * sem;
    ++intervals_;
    held_ += std::abs(value - truth) <= reach ? 1 : 0;
    held_if_wrong_ += std::abs(value - truth) <= reach / 2 ? 1 : 0;
  }

  /// Errors that are only known to be on the safe side have no upper limit.
  void expect(std::string_view name, bool is_tight = true) const {
    const double share = static_cast<double>(held_) / intervals_;
    fmt::print("{}: {:.1f}% of {}\n", name, 100 * share, intervals_);
    EXPECT_GE(intervals_, 0.9 * seeds) << name;
    EXPECT_GE(share, 0.9) << name;
    if (!is_tight) return;
    EXPECT_LE(share, 0.99) << name;
    EXPECT_LT(held_if_wrong_, 0.9 * intervals_) << name;  // half the error would not pass
  }

 private:
  StudentThresholds thresholds_{0.05};
  int intervals_ = 0, held_ = 0, held_if_wrong_ = 0;
};

Ensemble stratified(Ensemble ensemble) {
  ensemble.cell.sampling = Sampling::stratified;
  return ensemble;
}

Tally with_seed(Ensemble ensemble, std::uint64_t seed, std::uint64_t replicas) {
  ensemble.seed = seed;
  return simulate(ensemble, replicas);
}

/// Within e^(-p t M) of its limit, the one-sided ring has the curve of an infinite one.
Ensemble on_ring(Rates rates, double end = 60, int points = 61) {
  return make_ensemble({ring_one_sided}, 100, rates, evenly_spaced(0, end, points));
}

Curve exact_on_ring(const Cell& cell, std::span<const double> times) {
  return adoption_curve(Limit::one_sided, cell.rates, {}, times, {}, cell.campaign);
}

struct Pair {
  std::string name;
  Ensemble cell, baseline;
  std::uint64_t replicas = 256, of_baseline = 256;
  bool is_paired = true;
};

TEST(Shifts, CoverTheTruth) {
  const Ensemble plain = on_ring({0.01, 0.1, 0.02}), faster = on_ring({0.01, 0.12, 0.02});
  const Ensemble launch = under(Campaign{{{5, 2}, {10, 1}}}, plain);
  const Ensemble redrawn = make_ensemble({small_world}, 100, plain.cell.rates, plain.cell.times);
  const Population two_step = {{{"innovators", 0.2, 4, 0.5}, {"imitators", {}, 0.25}}};
  for (const auto& [name, cell, baseline, replicas, of_baseline, is_paired] :
       std::vector<Pair>{{"campaign", launch, plain},
                         {"few replicas", launch, plain, 12, 12},
                         {"stratified", stratified(faster), stratified(plain)},
                         {"unequal replicas", faster, plain, 400, 144},
                         {"unequal, stratified", stratified(launch), stratified(plain), 112, 400},
                         {"other times", faster, on_ring(plain.cell.rates, 73, 41)},
                         {"segments, redrawn", under(two_step, redrawn), redrawn},
                         {"redrawn and fixed", redrawn, plain, 256, 256, false}}) {
    const std::size_t at = 30;
    std::vector<Shift> shifts;
    std::array<Tally, 2> pooled;
    std::uint64_t batches = 0;
    for (int seed = 0; seed < seeds; ++seed) {
      const Tally one = with_seed(cell, seed, replicas),
                  other = with_seed(baseline, seed, of_baseline);
      shifts.push_back(estimate_shift(cell.cell, one, baseline.cell, other));
      batches = std::min(batches_in(one), batches_in(other));
      pooled[0].add(one);
      pooled[1].add(other);
    }
    // Without an exact curve, all seeds together have a twentieth of the error of one.
    const Shift of_all = estimate_shift(cell.cell, pooled[0], baseline.cell, pooled[1]);
    const Curve own = exact_on_ring(cell.cell, cell.cell.times),
                other = exact_on_ring(baseline.cell, cell.cell.times);
    const bool is_known = !cell.cell.network_redrawn;
    Coverage f, t_half;
    for (const Shift& shift : shifts) {
      f.add(shift.f.mean[at], shift.f.sem[at],
            is_known ? own.f[at] - other.f[at] : of_all.f.mean[at], batches);
      t_half.add(shift.t_half, shift.t_half_sem,
                 is_known ? own.t_half - other.t_half : of_all.t_half, batches);
    }
    f.expect(name + ", f", is_paired);
    t_half.expect(name + ", t_half", is_paired);
  }
}

/// From a curve at close times.
Peak peak_of(const std::vector<double>& times, const std::vector<double>& f) {
  Peak peak = {.height = 0};
  for (std::size_t n = 1; n < times.size(); ++n) {
    const double rate = (f[n] - f[n - 1]) / (times[n] - times[n - 1]);
    if (rate > peak.height) peak = {(times[n] + times[n - 1]) / 2, 0, rate};
  }
  return peak;
}

TEST(Peaks, CoverTheTruth) {
  const Ensemble ring = on_ring({0.01, 0.1, 0.1}, 100, 201);
  struct Case {
    std::string name;
    Ensemble ensemble;
    std::uint64_t replicas;
    bool is_round = true;
  };
  for (const auto& [name, ensemble, replicas, is_round] : std::vector<Case>{
           {"ring", ring, 512},
           {"ring, the automatic times", on_ring({0.01, 0.1, 0.1}, 400, 201), 512},
           {"ring, 21 times", on_ring({0.01, 0.1}, 100, 21), 512},
           {"ring, stratified", stratified(ring), 512},
           {"ring, 8 replicas", make_ensemble({ring_one_sided}, 1000, {0.01, 0.1}, ring.cell.times),
            8},
           {"complete, 34 nodes",
            make_ensemble({complete}, 34, {0.01, 0.3, 0.05}, evenly_spaced(0, 60, 241)), 2048},
           {"redrawn", make_ensemble({scale_free}, 100, {0.01, 0.2}, ring.cell.times), 400},
           {"launch", under(Campaign{{{0, 5}, {10, 1}}}, ring), 512},
           {"at a kink", under(Campaign{{{15, 6}, {25, 1}}}, ring), 256, false},
           {"falling from the start", on_ring({0.1, 0.03, 0.1}), 256, false}}) {
    const Cell& cell = ensemble.cell;
    std::vector<Sales> found;
    Tally pooled;
    for (int seed = 0; seed < seeds; ++seed) {
      const Tally tally = with_seed(ensemble, seed, replicas);
      found.push_back(estimate_sales(cell, tally));
      pooled.add(tally);
    }
    const auto exact_f = [&, &own = ensemble](const std::vector<double>& times) {
      return own.network.type == complete ? master_equation_of_counts(cell.M, cell.rates, times).f
                                          : exact_on_ring(cell, times).f;
    };
    const std::vector<double> close = evenly_spaced(0, 30, 3001), f = exact_f(cell.times);
    const Sales of_all = estimate_sales(cell, pooled);
    const Peak truth = cell.network_redrawn ? of_all.peak : peak_of(close, exact_f(close));
    const double true_sales =
        cell.network_redrawn ? of_all.curve.mean[5] : (f[5] - f[4]) / cell.times[1];
    const std::uint64_t batches = batches_in(pooled);
    Coverage time, height, sales;
    for (const auto& [curve, peak] : found) {
      time.add(peak.time, peak.time_sem, truth.time, batches);
      height.add(peak.height, peak.height_sem, truth.height, batches);
      sales.add(curve.mean[5], curve.sem[5], true_sales, batches);
    }
    time.expect(name + ", t_peak", is_round);
    height.expect(name + ", sales_peak", is_round);
    sales.expect(name + ", sales");
  }
}

TEST(Peaks, HaveNoErrorWhereTheSamplesCannotPlaceThem) {
  const auto peak = [](const Ensemble& ensemble, std::uint64_t replicas = 4096) {
    return estimate_sales(ensemble.cell, simulate(ensemble, replicas)).peak;
  };
  const Rates rates = {0.01, 0.1};
  ASSERT_TRUE(std::isfinite(peak(on_ring(rates)).time_sem));
  EXPECT_TRUE(std::isnan(peak(on_ring(rates, 12)).time));  // still rising
  EXPECT_TRUE(std::isnan(peak(on_ring({0, 0.1})).time));
  const Campaign between_samples = {{{40.2, 30}, {40.3, 1}}};
  // Advertising alone, at a rate that makes up for those who have adopted.
  const Campaign twice = {{{10, 0}, {30, std::exp(0.1)}, {40, 0}}};
  for (const Peak unplaced :
       {peak(on_ring(rates, 200, 5)), peak(on_ring(rates), 1),
        peak(under(between_samples, on_ring(rates))), peak(under(twice, on_ring({0.01, 0})))}) {
    EXPECT_TRUE(std::isnan(unplaced.time_sem) && std::isnan(unplaced.height_sem)) << unplaced.time;
    EXPECT_GT(unplaced.height, 0);
  }
}

}  // namespace
}  // namespace bassir
