#include "verdict/verdict.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "network/spec.hpp"
#include "report/report.hpp"
#include "stats/estimates.hpp"
#include "stats/shift.hpp"
#include "support/ensembles.hpp"
#include "support/solvers.hpp"
#include "theory/curves.hpp"

namespace bassir {
namespace {

using namespace support;
using Numbers = std::vector<double>;
using Type = NetworkType;

Ensemble papers(const NetworkSpec& network, std::uint32_t M, double r, double eta = 0) {
  const Rates rates{0.01, 0.1, r};
  return make_ensemble(network, M, rates, evenly_spaced(0, time_to_reach(0.99, rates), 201), {eta});
}

Report judge_sizes(Type type, std::initializer_list<std::uint32_t> sizes, double r) {
  Grid grid;
  for (const std::uint32_t M : sizes) grid.add(papers({type}, M, r), 4096);
  return judge(grid.evidence());
}

TEST(Power, TreesViolateTheLowerBoundAndLatticesHold) {
  Grid grid;
  for (const double r : {0.0, 0.1}) {
    for (const NetworkSpec& network :
         {NetworkSpec{Type::scale_free}, {Type::comb}, {Type::lattice, 2}, {Type::lattice, 3}}) {
      grid.add(papers(network, 10'000, r), 4096);
    }
  }
  const Report report = judge(grid.evidence());
  EXPECT_EQ(report.counterexamples, (std::vector<std::size_t>{0, 1, 4, 5}));
  for (std::size_t i = 0; i < grid.cells.size(); ++i) {
    const CellVerdict& verdict = report.cells[i];
    EXPECT_EQ(verdict.lower.verdict, i % 4 < 2 ? Verdict::violated : Verdict::holds) << i;
    EXPECT_EQ(verdict.upper.verdict, Verdict::holds) << i;
    EXPECT_TRUE(i % 4 < 2 || (verdict.position > 0.3 && verdict.position < 1)) << i;
  }
  // Message passing puts the scale-free tree 0.0076 below the bound at t = 40 to 60.
  const Margin margin = report.cells[0].lower.margin.value_or(Margin{});
  EXPECT_NEAR(margin.t, 50, 15);
  EXPECT_LT(margin.low, -0.0076);
  EXPECT_GT(margin.high, -0.0076);
}

TEST(Power, SmallRingsAndCompleteNetworksAreAFiniteSizeEffect) {
  for (const Type type : {Type::ring_one_sided, Type::ring, Type::complete}) {
    for (const double r : {0.0, 0.1}) {
      const Report report = judge_sizes(type, {4, 8, 16, 1000}, r);
      EXPECT_TRUE(report.counterexamples.empty());
      EXPECT_EQ(report.cells[0].lower.verdict == Verdict::violated, !report.extrapolations.empty());
      EXPECT_TRUE(r > 0 || report.cells[0].lower.verdict == Verdict::violated);
      for (const Extrapolation& found : report.extrapolations) EXPECT_EQ(found.trend, Trend::fades);
    }
  }
  EXPECT_EQ(judge_sizes(Type::ring, {4, 1000}, 0).counterexamples.size(), 1);
}

TEST(Power, TheCombsViolationPersists) {
  const Report report = judge_sizes(Type::comb, {8, 1000, 4000}, 0);
  ASSERT_EQ(report.extrapolations.size(), 1);
  const Extrapolation& found = report.extrapolations[0];
  EXPECT_EQ(found.trend, Trend::persists);
  EXPECT_NEAR(found.limit, 0.0035, 4 * found.limit_sem);
  EXPECT_FALSE(report.counterexamples.empty());
}

TEST(Pairing, CutsTheVarianceFivefoldAndFindsTheSquareOfEta) {
  Grid grid;
  const Rates rates{0.01, 0.1, 0.1};
  const Numbers times = evenly_spaced(0, 100, 51);
  const std::array etas = {0.0, 0.25, 0.5};
  std::array<double, etas.size()> exact_shifts{};
  for (std::size_t i = 0; i < etas.size(); ++i) {
    grid.add(make_ensemble({Type::ring_one_sided}, 10'000, rates, times, {etas[i]}), 4096);
    for (std::size_t t = 0; t < times.size(); ++t) {
      exact_shifts[i] += grid.bounds[i]->f_lower_matched[t] - grid.bounds[i]->f_lower[t];
    }
  }
  const double paired =
      estimate_shift(grid.cells[1], grid.tallies[1], grid.cells[0], grid.tallies[0]).f.sem[20];
  const double unpaired = std::hypot(estimate_f(grid.cells[0], grid.tallies[0]).sem[20],
                                     estimate_f(grid.cells[1], grid.tallies[1]).sem[20]);
  EXPECT_GT(unpaired * unpaired, 5 * paired * paired);

  const Report report = judge(grid.evidence());
  ASSERT_EQ(report.exponents.size(), 1);
  const EtaExponent& fit = report.exponents[0];
  EXPECT_NEAR(fit.exponent, 2, 0.15);
  EXPECT_NEAR(fit.exponent, std::log2(exact_shifts[2] / exact_shifts[1]), 4 * fit.sem);
  EXPECT_LT(fit.sem, 0.05);
  EXPECT_EQ(report.cells[2].lower.verdict, Verdict::violated);
  EXPECT_EQ(report.cells[2].lower_matched.verdict, Verdict::undecided);
  EXPECT_TRUE(report.counterexamples.empty());
}

/// Adds a made-up cell at t = 40 that lies `size` below the lower bound, give or take `noise`.
void add_below(Grid& grid, std::uint32_t M, double size, double noise) {
  const Cell cell = make_ensemble({Type::ring}, M, {0.01, 0.1}, {0, 40}).cell;
  const double f = bounds_of({&cell, 1})[0]->f_lower[1] - size;
  grid.add(cell, tally_of(cell, 8192, [&](std::uint64_t replica, std::size_t sample) {
             return sample == 0 ? 0 : f + (replica % 2 == 0 ? noise : -noise);
           }));
}

Extrapolation extrapolated(const std::array<double, 3>& sizes, double noise) {
  Grid grid;
  for (const int i : {2, 0, 1}) add_below(grid, 100'000 << (2 * i), sizes[i], noise);
  const Report report = judge(grid.evidence());
  EXPECT_EQ(report.counterexamples.empty(), report.extrapolations.at(0).trend == Trend::fades);
  return report.extrapolations.at(0);
}

TEST(Extrapolation, FollowsTheLawThatTheSizesShow) {
  const Extrapolation persisting = extrapolated({0.026, 0.014, 0.011}, 1e-4);
  EXPECT_EQ(persisting.trend, Trend::persists);
  EXPECT_NEAR(persisting.power, 1, 0.01);
  EXPECT_NEAR(persisting.limit, 0.01, 1e-5);
  EXPECT_EQ(extrapolated({0.008, 0.009, 0.01}, 1e-4).trend, Trend::persists);
  EXPECT_EQ(extrapolated({0.16, 0.04, 0.01}, 1e-4).trend, Trend::fades);
  // A law in 1 / M would leave two thirds of this one standing.
  EXPECT_EQ(extrapolated({0.04, 0.02, 0.01}, 1e-4).trend, Trend::fades);
}

TEST(Extrapolation, AdmitsWhenItCannotTell) {
  const Extrapolation steepening = extrapolated({0.04, 0.035, 0.01}, 1e-4);
  EXPECT_EQ(steepening.trend, Trend::cannot_be_told);
  EXPECT_TRUE(std::isnan(steepening.limit));

  // 1 / M and a faster term, which together look like a steeper law with a limit above zero.
  EXPECT_EQ(extrapolated({0.32, 0.04, 0.01}, 1e-4).trend, Trend::cannot_be_told);

  // All three sizes mostly wait for their first adopter, so they look alike.
  Grid waiting;
  for (const std::uint32_t M : {4, 8, 16}) {
    waiting.add(make_ensemble({Type::ring}, M, {1e-7, 1}, evenly_spaced(0, 1e4, 11)), 4096);
  }
  EXPECT_EQ(judge(waiting.evidence()).extrapolations.at(0).trend, Trend::cannot_be_told);
}

TEST(Extrapolation, TheIntervalHoldsTheLimitOfEachLaw) {
  const auto holds = [](const std::array<double, 3>& sizes, double limit) {
    const auto interval = extrapolated(sizes, 1e-4).limit_interval;
    return interval && (*interval)[0] <= limit && limit <= (*interval)[1];
  };
  EXPECT_TRUE(holds({0.026, 0.014, 0.011}, 0.01));
  EXPECT_FALSE(holds({0.026, 0.014, 0.011}, 0.009));
  EXPECT_TRUE(holds({0.04, 0.02, 0.01}, 0));
  EXPECT_TRUE(holds({0.016, 0.018, 0.019}, 0.02));  // from below, as 1 / sqrt(M)
  EXPECT_FALSE(holds({0.016, 0.018, 0.019}, 0.021));
  EXPECT_FALSE(extrapolated({0.04, 0.035, 0.01}, 1e-4).limit_interval);
}

// Small combs violate the bound by their size, which hides that all combs do.
TEST(Extrapolation, WhereAViolationFadesTheTrueOneIsNotExcluded) {
  const Rates rates{0.01, 0.1};
  const Numbers times = evenly_spaced(0, 100, 51);
  const Numbers large = message_passing({generate({Type::comb}, 2000, 1, 0), rates}, times).f;
  const Numbers bound = adoption_curve(Limit::one_sided, rates, {}, times).f;
  Numbers truth;
  std::transform(bound.begin(), bound.end(), large.begin(), std::back_inserter(truth),
                 std::minus());
  const double largest = *std::max_element(truth.begin(), truth.end());
  EXPECT_NEAR(largest, 0.004, 0.0005);

  constexpr int seeds = 200;
  int faded = 0, missed = 0;
  for (int seed = 1; seed <= seeds; ++seed) {
    Grid grid;
    for (const std::uint32_t M : {4, 20, 100}) {
      Ensemble comb = make_ensemble({Type::comb}, M, rates, times);
      comb.seed = seed;
      grid.add(comb, 1024);
    }
    const Extrapolation found = judge(grid.evidence()).extrapolations.at(0);
    faded += found.trend == Trend::fades ? 1 : 0;
    if (!found.limit_interval) continue;
    const auto [low, high] = *found.limit_interval;
    missed += low <= truth.at(std::lround(found.t / 2)) && largest <= high ? 0 : 1;
    EXPECT_LT(high, 0.1);
  }
  EXPECT_GT(faded, seeds / 2);
  EXPECT_LE(missed, 8);  // at this level, chance exceeds it once in 5000
}

TEST(Verdicts, CountEveryComparisonInTheGrid) {
  Grid grid;
  add_below(grid, 1'000'000, 3.5 * 0.1 / std::sqrt(8192), 0.1);
  EXPECT_EQ(judge_cells(grid.evidence())[0].lower.verdict, Verdict::violated);
  EXPECT_EQ(judge_cells(grid.evidence(), 1e-5)[0].lower.verdict, Verdict::undecided);
  grid.add(papers({Type::ring}, 10, 0).cell, {});
  EXPECT_EQ(judge_cells(grid.evidence())[0].lower.verdict, Verdict::undecided);
}

TEST(Verdicts, WeighASampleWithNoVariance) {
  const auto verdict = [](double t, double f) {
    Grid grid;
    const Cell cell = make_ensemble({Type::ring}, 100, {0.01, 0.1}, {t}).cell;
    grid.add(cell, tally_of(cell, 1000, [&](auto, auto) { return f; }));
    return judge_cells(grid.evidence())[0];
  };
  EXPECT_EQ(verdict(1e-3, 0).lower.verdict, Verdict::undecided);  // one adopter is expected
  EXPECT_EQ(verdict(20, 0).lower.verdict, Verdict::violated);
  EXPECT_EQ(verdict(140, 1).upper.verdict, Verdict::undecided);
  EXPECT_EQ(verdict(40, 1).upper.verdict, Verdict::violated);
  EXPECT_FALSE(verdict(0, 0).lower.margin);
}

TEST(Verdicts, AllowForRoundingInCurvesAndClocks) {
  const auto verdict = [](double size) {
    Grid grid;
    add_below(grid, 1'000'000'000, size, 1e-8);
    return judge_cells(grid.evidence())[0].lower.verdict;
  };
  EXPECT_EQ(verdict(1e-7), Verdict::undecided);
  EXPECT_EQ(verdict(1e-5), Verdict::violated);
}

TEST(Report, SaysWhyACellIsNotCovered) {
  Grid grid;
  for (int i = 0; i < 6; ++i) add_below(grid, 10'000, 0.05, 0.01);
  grid.tallies[1].at(curve_sums::disconnected) = Sums(std::vector{16U});
  grid.cells[2].weighted = true;
  grid.cells[3].own_rates = true;
  grid.cells[4].heterogeneity.eta = 0.5;
  grid.cells[5].rates.r_nl = 1;
  for (std::size_t i = 0; i < grid.cells.size(); ++i) grid.cells[i].network = std::to_string(i);
  grid.bounds = bounds_of(grid.cells);
  const Report report = judge(grid.evidence());
  EXPECT_EQ(report.counterexamples, std::vector<std::size_t>{0});
  EXPECT_FALSE(report.cells[3].lower_matched.margin);
  const std::string table = report_as_table(grid.evidence(), report);
  for (const char* words : {"(16 of 8192 replicas)", "weighted", "from a table", "eta > 0",
                            "r_nl > 0", "below the lower bound by 0.05 [", "too far apart"}) {
    EXPECT_NE(table.find(words), std::string::npos) << words << '\n' << table;
  }
}

TEST(Report, SaysWhyThereIsNoExponent) {
  Grid grid;
  for (const double eta : {1e-3, 2e-3}) grid.add(papers({Type::ring}, 100, 0, eta), 64);
  EXPECT_NE(judge(grid.evidence()).exponents.at(0).why_not.find("eta = 0"), std::string::npos);
  grid.add(papers({Type::ring}, 100, 0), 64);
  const EtaExponent fit = judge(grid.evidence()).exponents.at(0);
  EXPECT_NE(fit.why_not.find("stand clear"), std::string::npos);
  EXPECT_TRUE(std::isnan(fit.exponent));
}

}  // namespace
}  // namespace bassir
