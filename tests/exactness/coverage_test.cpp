// How often 95% intervals hold the master equation's answer, on small cells, with few replicas and
// at whatever times a user might list.

#include <fmt/format.h>
#include <gtest/gtest.h>

#include <bit>
#include <cmath>
#include <map>
#include <numeric>
#include <random>

#include "observers/nodes.hpp"
#include "stats/estimates.hpp"
#include "support/ensembles.hpp"
#include "support/solvers.hpp"
#include "verdict/student.hpp"

namespace bassir {
namespace {

using namespace support;
using Numbers = std::vector<double>;
using Type = NetworkType;

constexpr double least_coverage = 0.9;
constexpr std::array samplings = {Sampling::independent, Sampling::stratified};

class Coverage {
 public:
  void add(double estimate, double sem, std::uint64_t freedom, double truth) {
    if (std::isnan(sem)) return;
    ++intervals_;
    // The allowance is for the solver's rounding.
    const double miss = std::abs(estimate - truth) - 1e-12;
    held_ += miss <= student_.at(freedom) * sem ? 1 : 0;
  }
  void add(const MeanCurve& curve, std::uint64_t freedom, const Numbers& truth) {
    for (std::size_t i = 0; i < truth.size(); ++i)
      add(curve.mean[i], curve.sem[i], freedom, truth[i]);
  }
  double share() const { return held_ / intervals_; }
  double intervals() const { return intervals_; }

 private:
  StudentThresholds student_{0.05};
  double intervals_ = 0;
  double held_ = 0;
};

/// By the name of the estimate.
using Coverages = std::map<std::string, Coverage>;

Exact solve(const Ensemble& ensemble, const Numbers& times) {
  const Cell& cell = ensemble.cell;
  if (ensemble.network.type == Type::complete)
    return master_equation_of_counts(cell.M, cell.rates, times, cell.initial);
  Market market(generate(ensemble.network, cell.M, 1, 0), cell.rates);
  if (cell.M > 8) {  // a ring, whose nodes are all alike
    Exact exact = message_passing(market, times);
    for (std::uint32_t node = 0; node < cell.M; ++node)
      exact.nodes.insert(exact.nodes.end(), exact.f.begin(), exact.f.end());
    return exact;
  }
  market.starts.clear();
  for (std::uint32_t set = 0; set < 1U << cell.M; ++set) {
    if (std::cmp_equal(std::popcount(set), cell.initial)) market.starts.push_back(set);
  }
  return master_equation(market, times);
}

/// NaN if f does not pass 1/2 by the last time.
double true_half_life(const Ensemble& ensemble) {
  double before = 0, after = ensemble.cell.times.back();
  for (int round = 0; round < 3; ++round) {
    const Numbers times = evenly_spaced(before, after, 201), f = solve(ensemble, times).f;
    const auto first = std::ranges::lower_bound(f, 0.5) - f.begin();
    if (first == 0 || first == std::ssize(f)) return unknown;
    before = times[first - 1];
    after = times[first];
  }
  return after;
}

struct Truth {
  explicit Truth(const Ensemble& ensemble)
      : exact(solve(ensemble, ensemble.cell.times)), t_half(true_half_life(ensemble)) {
    std::ranges::transform(exact.f, exact.I, std::back_inserter(R), std::minus());
  }
  Exact exact;
  Numbers R;
  double t_half;
};

void compare(Ensemble ensemble, std::uint64_t replicas, const Truth& truth, Coverages& coverages) {
  Cell& cell = ensemble.cell;
  if (!truth.exact.nodes.empty()) cell.node_times = cell.times;
  const Tally tally = simulate(ensemble, replicas);
  const Estimates e = estimate(cell, tally);
  coverages["I"].add(e.I, e.degrees_of_freedom, truth.exact.I);
  if (cell.rates.r > 0) coverages["R"].add(e.R, e.degrees_of_freedom, truth.R);
  if (!cell.node_times.empty())
    coverages["nodes"].add(estimate_nodes(cell, tally), e.degrees_of_freedom, truth.exact.nodes);
  if (!std::isnan(truth.t_half))
    coverages["t_half"].add(e.t_half.time, e.t_half.sem, e.degrees_of_freedom, truth.t_half);
}

Coverages over_seeds(Ensemble ensemble, std::uint64_t replicas, double wrong_by = 1) {
  const Truth truth(ensemble);
  ensemble.cell.rates.p *= wrong_by;
  Coverages coverages;
  for (ensemble.seed = 1; ensemble.seed <= 400; ++ensemble.seed.value)
    compare(ensemble, replicas, truth, coverages);
  return coverages;
}

Ensemble stratified(Ensemble ensemble) {
  ensemble.cell.sampling = Sampling::stratified;
  return ensemble;
}

class RandomCells {
 public:
  Ensemble next(bool logarithmic) {
    const Type type =
        std::array{Type::ring_one_sided, Type::ring, Type::star, Type::complete}[upto(4)];
    const auto M = static_cast<std::uint32_t>(3 + upto(type == Type::complete ? 22 : 3));
    const bool seeded = upto(3) == 0;
    const Rates rates{seeded && upto(2) == 0 ? 0 : between(0.002, 0.1),
                      upto(6) == 0 ? 0 : between(0.02, 1), upto(5) == 0 ? 0 : between(0.01, 0.5)};
    const int count = static_cast<int>(between(3, 40));
    const double end = between(20, 1000);
    Ensemble ensemble = make_ensemble({type}, M, rates,
                                      logarithmic ? log_spaced(between(0.01, 3), end, count)
                                                  : evenly_spaced(end / count, end, count));
    if (seeded) ensemble.cell.initial = 1 + upto((M - 1) / 2);
    return ensemble;
  }

  std::uint64_t upto(std::uint64_t end) { return bits_() % end; }
  double between(double low, double high) {
    return low * std::pow(high / low, std::ldexp(static_cast<double>(bits_()), -64));
  }

 private:
  std::mt19937_64 bits_{1};  // NOLINT(cert-msc32-c,cert-msc51-cpp): the same cells every time
};

class OfRandomCells : public testing::TestWithParam<bool> {};

// Each share rests on some hundred runs of their own seeds, so 90% is over three deviations below
// 95%.
TEST_P(OfRandomCells, IsNineInTenOrMore) {
  constexpr std::array<std::uint64_t, 6> least_replicas = {17, 32, 49, 128, 512, 4096};
  RandomCells random;
  std::map<std::string, Coverages> groups;
  for (int n = 0; n < 1600; ++n) {
    Ensemble ensemble = random.next(GetParam());
    const Truth truth(ensemble);
    for (const std::uint64_t least : least_replicas) {
      for (const Sampling sampling : samplings) {
        const bool is_stratified = sampling == Sampling::stratified;
        if (is_stratified && ensemble.network.type == Type::complete) continue;
        ensemble.cell.sampling = sampling;
        ensemble.seed = random.upto(1U << 30U);
        compare(ensemble, least + random.upto(block_size), truth,
                groups[fmt::format("{}, from {:4} replicas",
                                   is_stratified ? "stratified" : "independent", least)]);
      }
    }
  }
  for (const auto& [group, coverages] : groups) {
    std::string line = group + ":";
    for (const auto& [name, coverage] : coverages) {
      line += fmt::format("  {} {:.1f}% of {}", name, 100 * coverage.share(), coverage.intervals());
      EXPECT_GE(coverage.share(), least_coverage) << group << ", " << name;
    }
    fmt::print("{}\n", line);
  }
}

// With the noise of very many replicas, all of the error is from the times.
TEST_P(OfRandomCells, HoldsForTheHalfLifeOfAnExactCurve) {
  RandomCells random;
  Coverage coverage;
  int far_off = 0;
  for (int n = 0; n < 1600; ++n) {
    const Ensemble ensemble = random.next(GetParam());
    const Truth truth(ensemble);
    if (std::isnan(truth.t_half)) continue;
    const Cell& cell = ensemble.cell;
    const HalfLife found = estimate_half_life(
        cell.times, {truth.exact.f, Numbers(cell.times.size(), 1e-4)}, cell.initial_fraction());
    coverage.add(found.time, found.sem, max_replicas, truth.t_half);
    far_off += std::abs(found.time - truth.t_half) > 4 * found.sem ? 1 : 0;
  }
  fmt::print("{:.1f}% of {}, and {} over four errors off\n", 100 * coverage.share(),
             coverage.intervals(), far_off);
  EXPECT_GE(coverage.share(), least_coverage);
  EXPECT_LE(far_off, coverage.intervals() / 500);
}

INSTANTIATE_TEST_SUITE_P(Coverage, OfRandomCells, testing::Bool(), [](const auto& test) {
  return test.param ? "AtLogarithmicTimes" : "AtLinearTimes";
});

// Message passing serves, since word of mouth hardly ever gets half way round this ring.
TEST(Coverage, OfNodesFromFewStratifiedBlocks) {
  for (const double q : {0.0, 0.1}) {
    const Ensemble ring = make_ensemble({Type::ring}, 20, {0.01, q, 0.1}, {5, 20, 60});
    for (const std::uint64_t replicas : {32, 40, 256}) {
      EXPECT_GE(over_seeds(stratified(ring), replicas)["nodes"].share(), least_coverage)
          << "q = " << q << ", " << replicas << " replicas";
    }
  }
}

TEST(Coverage, OfAPair) {
  const Ensemble pair = make_ensemble({Type::star}, 2, {0.01, 0.1, 0.1}, {5, 20, 60, 200});
  for (const std::uint64_t replicas : {32, 64}) {
    for (const auto& [name, coverage] : over_seeds(stratified(pair), replicas))
      EXPECT_GE(coverage.share(), least_coverage) << name << ", " << replicas << " replicas";
  }
}

TEST(Coverage, FallsOnAWrongRate) {
  const Ensemble ring = make_ensemble({Type::ring}, 5, {0.01, 0.1, 0.1}, evenly_spaced(5, 80, 16));
  for (const auto& [name, coverage] : over_seeds(stratified(ring), 1024, 1.1))
    EXPECT_LT(coverage.share(), least_coverage) << name;
}

TEST(Coverage, OfAHalfLifeThatTheTimesOnlyBracket) {
  Ensemble lattice = make_ensemble({Type::lattice}, 100, {0, 0.1, 0.1}, {});
  lattice.cell.initial = 30;
  const auto half_life = [&](const Numbers& times) {
    lattice.cell.times = times;
    return estimate_half_life(lattice.cell, simulate(lattice, 1024));
  };
  const HalfLife dense = half_life(evenly_spaced(0, 100, 1001));
  EXPECT_LT(dense.sem, dense.time / 10);
  for (const Numbers& times : {Numbers{0.1, 1, 10, 100, 1000}, Numbers{1, 10, 100}}) {
    const HalfLife sparse = half_life(times);
    EXPECT_NEAR(sparse.time, dense.time, 2 * sparse.sem);
    EXPECT_GT(sparse.interpolation_error, 0.9 * sparse.sem);
  }
}

}  // namespace
}  // namespace bassir
