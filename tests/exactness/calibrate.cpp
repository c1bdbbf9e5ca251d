// calibrate SEEDS [CASE]: repeats experiments whose answers are known, once for each seed. Counts
// how often a verdict is wrong and how often a 95% interval holds the truth, and exits with 1 if
// either is off by more than chance explains. CASE picks the cases whose names contain it.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <string>

#include "network/spec.hpp"
#include "schedule/precision.hpp"
#include "stats/estimates.hpp"
#include "stats/shift.hpp"
#include "support/ensembles.hpp"
#include "support/solvers.hpp"
#include "text/number.hpp"
#include "theory/curves.hpp"
#include "verdict/student.hpp"

namespace bassir {
namespace {

using namespace support;
using Numbers = std::vector<double>;
using Type = NetworkType;

constexpr Rates usual{0.01, 0.1, 0.1};
constexpr Rates no_recovery{0.01, 0.1};
constexpr Heterogeneity quarter{0.25};

struct Case {
  std::string name;
  Ensemble ensemble;
  std::uint64_t replicas = 0;
  std::uint64_t baseline_replicas = 0;  ///< for coverage; 0 means the same number
  double precision = 0;                 ///< for coverage: the target for f_sem, if there is one
};

/// Whether `count` of `trials` events of that chance is no rarer than 1e-4, looking upwards. There
/// are about 260 such checks.
bool is_plausibly_few(std::uint64_t count, std::uint64_t trials, double chance) {
  const auto n = static_cast<double>(trials);
  double tail = 0;
  for (std::uint64_t events = count; events <= trials; ++events) {
    const auto k = static_cast<double>(events);
    tail += std::exp(std::lgamma(n + 1) - std::lgamma(k + 1) - std::lgamma(n - k + 1) +
                     k * std::log(chance) + (n - k) * std::log1p(-chance));
  }
  return tail > 1e-4;
}

std::string percent(std::uint64_t count, std::uint64_t seeds) {
  return fmt::format("{:.1f}%", 100.0 * static_cast<double>(count) / static_cast<double>(seeds));
}

std::vector<Tally> tallies_by_seed(Ensemble ensemble, std::uint64_t replicas, std::uint64_t seeds,
                                   double f_sem = 0) {
  Settings settings;
  settings.replicas = replicas;
  settings.precision = {f_sem, max_replicas};
  std::vector<Tally> tallies(seeds);
  for (std::uint64_t i = 0; i < seeds; ++i) {
    ensemble.seed = i + 1;
    Tally& tally = tallies[i] = simulate(ensemble, replicas);
    while (f_sem > 0 && replicas_needed(*settings.precision, ensemble.cell, tally) >
                            static_cast<double>(tally.replicas())) {
      Simulator().run(ensemble, tally.replicas(), rung_from(settings, tally.replicas() + 1), tally);
    }
  }
  return tallies;
}

Case stratified(Case test) {
  test.name += ", stratified";
  test.ensemble.cell.sampling = Sampling::stratified;
  return test;
}

/// One initial adopter and no advertising. On the star, a leaf reaches the hub in one replica of
/// 600, and the hub then half the nodes. On the complete network about a sixth of the outbreaks are
/// large.
Ensemble epidemic(Type type) {
  Ensemble ensemble = type == Type::star
                          ? make_ensemble({type}, 600, {0, 1, 1}, evenly_spaced(0, 20, 11))
                          : make_ensemble({type}, 100, {0, 0.12, 0.1}, evenly_spaced(0, 400, 11));
  ensemble.cell.initial = 1;
  return ensemble;
}

std::vector<Case> alarm_cases() {
  const auto ring = [](std::uint32_t M, const Rates& rates, const Numbers& times, double eta = 0) {
    return make_ensemble({Type::ring_one_sided}, M, rates, times, {eta});
  };
  const Numbers early = log_spaced(1e-6, 1, 25);
  const Numbers all = evenly_spaced(0, 400, 101);
  const std::vector<std::pair<std::string, Ensemble>> kinds = {
      {"ring, t = 0 to 400", ring(200, usual, all)},
      {"ring, r = 0, t = 1e-6 to 3000", ring(200, no_recovery, log_spaced(1e-6, 3000, 100))},
      {"ring, t = 1e-6 to 1", ring(200, usual, early)},
      {"ring, t = 400 to 3000", ring(200, usual, evenly_spaced(400, 3000, 27))},
      {"ring, t = 20 alone", ring(200, usual, {20})},
      {"ring, q = 0", ring(200, {0.01, 0, 0.1}, evenly_spaced(0, 2000, 101))},
      {"ring, q/p = 1000", ring(500, {0.001, 1}, evenly_spaced(0, 200, 101))},
      {"ring, eta = 0.5, matched", ring(200, usual, all, 0.5)},
      {"star, t = 0.01 to 200",
       make_ensemble({Type::star}, 500, no_recovery, log_spaced(0.01, 200, 50))},
      {"star, t = 1e-6 to 1", make_ensemble({Type::star}, 500, {0.01, 1}, early)},
  };
  std::vector<Case> cases{{"ring, t = 0 to 400", kinds[0].second, 3}};
  for (const auto& [name, ensemble] : kinds) {
    for (const std::uint64_t replicas : {32, 4096}) cases.push_back({name, ensemble, replicas});
  }
  for (const auto& [name, ensemble] : kinds) {
    for (const std::uint64_t replicas : {64, 1024})
      cases.push_back(stratified({name, ensemble, replicas}));
  }
  for (const std::uint64_t replicas : {32, 256, 4096}) {
    cases.push_back({"epidemic, complete", epidemic(Type::complete), replicas});
    cases.push_back({"epidemic, star", epidemic(Type::star), replicas});
  }
  cases.push_back(stratified({"epidemic, star", epidemic(Type::star), 1024}));
  // With so few clocks, the sum over a block takes only a few values.
  for (const double q : {0.0, 0.1}) {
    const Ensemble pair = make_ensemble({Type::star}, 2, {0.01, q}, evenly_spaced(0, 400, 101));
    for (const std::uint64_t replicas : {64, 1024})
      cases.push_back(stratified({fmt::format("pair, q = {}", q), pair, replicas}));
  }
  return cases;
}

Numbers epidemic_mean(const Ensemble& ensemble) {
  const Cell& cell = ensemble.cell;
  if (ensemble.network.type == Type::complete)
    return master_equation_of_counts(cell.M, cell.rates, cell.times, 1).f;
  // The seed is the hub or a leaf, and each link is crossed in time or never.
  const double M = cell.M, q = cell.rates.q, r = cell.rates.r;
  const double to_leaf = q + r, to_hub = q / (M - 1) + r;
  Numbers f;
  for (const double t : cell.times) {
    const double hub = (1 - r / to_hub) * -std::expm1(-to_hub * t);
    const double leaf = q / to_leaf * -std::expm1(-to_leaf * t);
    const double both = (1 - r / to_hub) * q / to_leaf *
                        (1 - (to_leaf * std::exp(-to_hub * t) - to_hub * std::exp(-to_leaf * t)) /
                                 (to_leaf - to_hub));
    f.push_back((1 + (M - 1) / M * (leaf + hub + (M - 2) * both)) / M);
  }
  return f;
}

/// The cell's true mean in the place of its matched lower bound, so that any verdict is false.
SharedBounds true_bounds(const Ensemble& ensemble) {
  const Cell& cell = ensemble.cell;
  auto bounds = std::make_shared<Bounds>(*bounds_of({&cell, 1}).front());
  if (cell.initial > 0) {
    bounds->f_lower = bounds->f_lower_matched = epidemic_mean(ensemble);
  } else if (ensemble.network.type == Type::star) {
    const Market star(generate(ensemble.network, cell.M, 1, 0), cell.rates);
    bounds->f_lower = bounds->f_lower_matched = message_passing(star, cell.times).f;
  }
  return bounds;
}

/// The same test with nothing but Student's t, for comparison.
bool student_alone_errs(const Cell& cell, const Tally& tally, const Numbers& truth) {
  const MeanCurve f = estimate_f(cell, tally);
  const double threshold = StudentThresholds(default_alpha / static_cast<double>(truth.size()))
                               .at(degrees_of_freedom(cell, tally));
  for (std::size_t i = 0; i < truth.size(); ++i) {
    if (f.sem[i] > 0 && std::abs(f.mean[i] - truth[i]) > threshold * f.sem[i]) return true;
  }
  return false;
}

bool check_alarms(const Case& test, std::uint64_t seeds) {
  constexpr std::array alphas = {default_alpha, 0.2};
  const Cell& cell = test.ensemble.cell;
  const SharedBounds bounds = true_bounds(test.ensemble);
  std::array<std::uint64_t, alphas.size()> alarms{};
  std::uint64_t student_alarms = 0;
  for (const Tally& tally : tallies_by_seed(test.ensemble, test.replicas, seeds)) {
    for (std::size_t i = 0; i < alphas.size(); ++i) {
      const auto verdicts = judge_cells({{&cell, 1}, {&tally, 1}, {&bounds, 1}}, alphas[i]);
      alarms[i] += verdicts[0].lower_matched.verdict != Verdict::undecided ? 1 : 0;
    }
    student_alarms += student_alone_errs(cell, tally, bounds->f_lower_matched) ? 1 : 0;
  }
  const bool passed = is_plausibly_few(alarms[0], seeds, alphas[0]) &&
                      is_plausibly_few(alarms[1], seeds, alphas[1]);
  fmt::print("{:<44}{:>9}{:>14}{:>14}{:>16}{}\n", test.name, test.replicas,
             percent(alarms[0], seeds), percent(alarms[1], seeds), percent(student_alarms, seeds),
             passed ? "" : "  FAILED");
  return passed;
}

std::vector<Case> coverage_cases() {
  const auto on = [](const NetworkSpec& network, int points) {
    return make_ensemble(network, 200, usual, evenly_spaced(0, 100, points), quarter);
  };
  const NetworkSpec ring{Type::ring_one_sided};
  const NetworkSpec sparse{.type = Type::erdos_renyi, .mean_degree = 1.5};
  return {{"ring, times 2 apart", on(ring, 51), 32},
          {"ring, times 2 apart", on(ring, 51), 4096},
          {"ring, times 0.1 apart", on(ring, 1001), 32},
          {"ring, times 20 apart", on(ring, 6), 4096},
          {"ring, baseline of 1000", on(ring, 51), 300, 1000},
          {"scale-free, redrawn", on({Type::scale_free}, 51), 32},
          {"scale-free, redrawn", on({Type::scale_free}, 51), 4096},
          {"small-world, redrawn", on({Type::small_world}, 51), 200},
          {"erdos-renyi, redrawn", on(sparse, 51), 600},
          stratified({"ring, times 2 apart", on(ring, 51), 32}),
          stratified({"ring, times 2 apart", on(ring, 51), 200}),
          stratified({"ring, times 2 apart", on(ring, 51), 1024}),
          stratified({"ring, baseline of 1000", on(ring, 51), 300, 1000}),
          stratified({"scale-free, redrawn", on({Type::scale_free}, 51), 1024}),
          stratified({"ring, until 0.001", on(ring, 51), 16, 0, 0.001}),
          stratified({"ring, until 0.0005", on(ring, 51), 16, 0, 0.0005})};
}

struct Truth {
  Numbers f;
  double t_half = 0;
};

/// Exact on the ring. Elsewhere the pool of all seeds stands in, with a far smaller error.
Truth truth_of(const Cell& cell, const std::vector<Tally>& tallies) {
  if (!cell.network_redrawn) {
    const Curve curve =
        adoption_curve(Limit::one_sided, cell.rates, cell.heterogeneity, cell.times);
    return {curve.f, curve.t_half};
  }
  Tally pool;
  for (const Tally& tally : tallies) pool.add(tally);
  const Estimates estimates = estimate(cell, pool);
  return {estimates.f.mean, estimates.t_half.time};
}

/// An estimate's distance from the truth, in its own standard errors.
struct Miss {
  double errors = 0;
  std::uint64_t degrees_of_freedom = 0;
};

/// How many intervals of that confidence hold the truth, if their errors are scaled.
std::uint64_t covered(const std::vector<Miss>& misses, double confidence, double scale = 1) {
  StudentThresholds thresholds(1 - confidence);
  return std::count_if(misses.begin(), misses.end(), [&](Miss miss) {
    return miss.errors <= scale * thresholds.at(miss.degrees_of_freedom);
  });
}

bool is_too_narrow(const std::vector<Miss>& misses, double scale = 1) {
  return !is_plausibly_few(misses.size() - covered(misses, 0.95, scale), misses.size(), 0.05);
}

/// Even if 95% intervals all hold the truth, that is no surprise in a hundred seeds. It is if most
/// of the 50% intervals do.
bool is_too_wide(const std::vector<Miss>& misses, double scale = 1) {
  return !is_plausibly_few(covered(misses, 0.5, scale), misses.size(), 0.5) ||
         !is_plausibly_few(covered(misses, 0.95, scale), misses.size(), 0.95);
}

bool check_coverage(const Case& test, std::uint64_t seeds) {
  const Cell& cell = test.ensemble.cell;
  Ensemble homogeneous = test.ensemble;
  homogeneous.cell.heterogeneity = {};
  const auto tallies = tallies_by_seed(test.ensemble, test.replicas, seeds, test.precision);
  const auto baselines = tallies_by_seed(
      homogeneous, std::max(test.replicas, test.baseline_replicas), seeds, test.precision);
  const Truth truth = truth_of(cell, tallies);
  const std::size_t at = (cell.times.size() - 1) * 2 / 5;  // t = 40
  const double true_shift = truth.f[at] - truth_of(homogeneous.cell, baselines).f[at];

  std::array<std::vector<Miss>, 3> misses;
  for (std::uint64_t i = 0; i < seeds; ++i) {
    const Estimates e = estimate(cell, tallies[i]);
    const MeanCurve shift = estimate_shift(cell, tallies[i], homogeneous.cell, baselines[i]).f;
    misses[0].push_back({std::abs(e.f.mean[at] - truth.f[at]) / e.f.sem[at], e.degrees_of_freedom});
    misses[1].push_back(
        {std::abs(e.t_half.time - truth.t_half) / e.t_half.sem, e.degrees_of_freedom});
    misses[2].push_back({std::abs(shift.mean[at] - true_shift) / shift.sem[at],
                         std::min(batches_in(tallies[i]), batches_in(baselines[i])) - 1});
  }
  bool passed = true;
  for (std::size_t i = 0; i < misses.size(); ++i) {
    // With coarse times the half-life's error is widened on purpose.
    const bool may_be_wide = i == 1 && cell.times.size() < 10;
    passed = passed && !is_too_narrow(misses[i]) && (may_be_wide || !is_too_wide(misses[i]));
  }
  // Both checks must be able to fail. With few degrees of freedom, that takes a larger factor.
  const double wrong_by = misses[0][0].degrees_of_freedom < 10 ? 10 : 2.5;
  passed = passed && is_too_wide(misses[0], wrong_by) && is_too_narrow(misses[0], 1 / wrong_by);
  const auto coverage = [&](std::size_t i) { return percent(covered(misses[i], 0.95), seeds); };
  fmt::print("{:<44}{:>9}{:>14}{:>14}{:>16}{}\n", test.name, test.replicas, coverage(0),
             coverage(1), coverage(2), passed ? "" : "  FAILED");
  return passed;
}

std::vector<Case> epidemic_cases() {
  const Ensemble complete = epidemic(Type::complete), star = epidemic(Type::star);
  return {{"epidemic, complete", complete, 16},
          {"epidemic, complete", complete, 256},
          {"epidemic, complete", complete, 4096},
          {"epidemic, complete, until 0.02", complete, 16, 0, 0.02},
          {"epidemic, star", star, 12'288},
          stratified({"epidemic, star", star, 12'288}),
          {"epidemic, star, until 0.001", star, 16, 0, 0.001}};
}

/// Of f at the last time. Intervals that come with a warning may be too narrow.
bool check_epidemic(const Case& test, std::uint64_t seeds) {
  const Cell& cell = test.ensemble.cell;
  const double truth = epidemic_mean(test.ensemble).back();
  std::vector<Miss> all, unwarned;
  for (const Tally& tally : tallies_by_seed(test.ensemble, test.replicas, seeds, test.precision)) {
    const MeanCurve f = estimate_f(cell, tally);
    all.push_back(
        {std::abs(f.mean.back() - truth) / f.sem.back(), degrees_of_freedom(cell, tally)});
    if (!rests_on_few_outbreaks(cell, f)) unwarned.push_back(all.back());
  }
  const bool passed = !is_too_narrow(unwarned) && !is_too_wide(all) && is_too_narrow(all, 0.4);
  fmt::print("{:<44}{:>9}{:>14}{:>14}{:>16}{}\n", test.name, test.replicas,
             percent(covered(all, 0.95), seeds), percent(seeds - unwarned.size(), seeds),
             unwarned.empty() ? "-" : percent(covered(unwarned, 0.95), unwarned.size()),
             passed ? "" : "  FAILED");
  return passed;
}

bool calibrate(std::uint64_t seeds, std::string_view chosen) {
  bool passed = true;
  int checked = 0;
  const auto run = [&](const std::vector<Case>& cases, auto check) {
    for (const Case& test : cases) {
      if (test.name.find(chosen) == std::string::npos) continue;
      passed = check(test, seeds) && passed;
      ++checked;
      std::fflush(stdout);
    }
  };
  fmt::print("{:<44}{:>9}{:>14}{:>14}{:>16}\n", "False verdicts", "replicas", "alpha = 0.01",
             "alpha = 0.2", "Student alone");
  run(alarm_cases(), check_alarms);
  fmt::print("\n{:<44}{:>9}{:>14}{:>14}{:>16}\n", "Coverage of 95% intervals", "replicas", "f",
             "t_half", "f_shift");
  run(coverage_cases(), check_coverage);
  fmt::print("\n{:<44}{:>9}{:>14}{:>14}{:>16}\n", "Coverage without advertising", "replicas", "f",
             "warned", "f, if not");
  run(epidemic_cases(), check_epidemic);
  return passed && checked > 0;
}

}  // namespace
}  // namespace bassir

int main(int argc, char** argv) {
  const auto seeds = argc > 1 ? bassir::parse_unsigned(argv[1]) : std::nullopt;
  if (!seeds || *seeds < 100 || argc > 3) {
    std::fputs("usage: calibrate SEEDS [CASE], with at least 100 seeds\n", stderr);
    return 2;
  }
  return bassir::calibrate(*seeds, argc > 2 ? argv[2] : "") ? 0 : 1;
}
