// The proven bounds and the spider, against solvers that know nothing of the proofs.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "exactness/misfit.hpp"
#include "support/irregular.hpp"
#include "theory/closed_forms.hpp"
#include "theory/curves.hpp"

namespace bassir {
namespace {

using namespace support;
using Numbers = std::vector<double>;

constexpr std::array all_distributions = {Distribution::uniform, Distribution::lognormal,
                                          Distribution::gamma, Distribution::two_point};

Graph disjoint_pairs(std::uint32_t count) {
  Graph graph{2 * count, false, {}, {}};
  for (std::uint32_t n = 0; n < count; ++n) graph.edges.push_back({2 * n, 2 * n + 1});
  return graph;
}

Numbers f_of(Limit curve, const Rates& rates, const Numbers& times, Heterogeneity spread = {}) {
  return adoption_curve(curve, rates, spread, times).f;
}

/// How far `low` is above `high`, at the worst.
double excess(const Numbers& low, const Numbers& high) {
  double worst = -1;
  for (std::size_t i = 0; i < low.size(); ++i) {
    EXPECT_TRUE(std::isfinite(low[i] - high[i]));
    worst = std::max(worst, low[i] - high[i]);
  }
  return worst;
}

/// The pair's master equation, by squaring. It holds exp(G t) less the identity, which keeps a
/// small rate beside a large one.
double pair_by_squaring(const Rates& rates, double t) {
  using Matrix = std::array<std::array<long double, 9>, 9>;
  constexpr int squarings = 90;
  Matrix change{};
  for (int state = 0; state < 9; ++state) {
    for (const int place : {1, 3}) {
      const int own = state / place % 3, other = state / (3 / place) % 3;
      if (own == 2) continue;
      const double rate = own == 1 ? rates.r : rates.p + (other == 1 ? rates.q : 0);
      change[state][state + place] += std::ldexp(rate * t, -squarings);
      change[state][state] -= std::ldexp(rate * t, -squarings);
    }
  }
  for (int n = 0; n < squarings; ++n) {
    const Matrix half = change;
    for (int i = 0; i < 9; ++i) {
      for (int j = 0; j < 9; ++j) {
        change[i][j] *= 2;
        for (int k = 0; k < 9; ++k) change[i][j] += half[i][k] * half[k][j];
      }
    }
  }
  long double adopted = 0;
  for (int state = 0; state < 9; ++state) adopted += state % 3 > 0 ? change[0][state] : 0;
  return static_cast<double>(adopted);
}

TEST(Pair, FollowsItsMasterEquationToEightDigits) {
  for (const Rates& rates : {Rates{0.01, 0.1, 0}, Rates{0.01, 0.1, 0.1}, Rates{0.75, 0.5, 0.25},
                             Rates{0.1, 0.1, 0}, Rates{0.01, 0, 0.1}, Rates{0.01, 0, 0},
                             Rates{1e-9, 1, 0}, Rates{1e-9, 1, 1}, Rates{1e-9, 1, 1000}}) {
    const Numbers times = log_spaced(1e-3, 20 / rates.p, 60);
    const Numbers f = f_of(Limit::pair, rates, times);
    const Numbers closed = pair_closed_form(rates, times);
    for (std::size_t i = 0; i < times.size(); ++i) {
      ASSERT_NEAR(closed[i], f[i], 1e-8 * f[i]) << rates.q << " " << times[i];
      ASSERT_NEAR(f[i], pair_by_squaring(rates, times[i]), 1e-8 * f[i])
          << rates.q << " " << times[i];
    }
  }
  const Rates rates{0.01, 0.1, 0.1};
  const Numbers times = {5, 40, 200};
  const Curve curve = limit_curve(Limit::pair, rates, {}, times);
  const Exact exact = master_equation({disjoint_pairs(1), rates}, times);
  for (std::size_t i = 0; i < times.size(); ++i) {
    EXPECT_NEAR(curve.f[i], exact.f[i], 1e-8);
    EXPECT_NEAR(curve.I[i], exact.I[i], 1e-8);
  }
  EXPECT_NEAR(pair_by_squaring(rates, curve.t_half), 0.5, 1e-8);
  EXPECT_GT(pair_by_squaring({0.01, 0.10001, 0.1}, 40) - curve.f[1], 1e-8);
}

TEST(ProvenBounds, HoldAtEachNodeOfRandomNetworks) {
  Irregular irregular;
  int nodes_tested = 0, below_a_wrong_lower = 0, above_a_wrong_upper = 0;
  for (int trial = 0; trial < 150; ++trial) {
    const Graph graph = irregular.graph(2 + trial % 5, irregular.between(0.3, 1), true, true);
    const double p = std::exp(irregular.between(-3, 0));
    const Rates rates{p, std::exp(irregular.between(-2, 1)),
                      trial % 3 == 0 ? 0 : irregular.between(0, 2)};
    const Numbers times = {0.03 / p, 0.3 / p, 0.7 / p, 2 / p};
    const auto bound = [&](Limit curve, double factor) {
      return f_of(curve, {p, factor * rates.q, rates.r}, times);
    };
    std::vector<float> k;
    in_strengths(graph, k);
    for (std::size_t j = 0; j < graph.M; ++j) {
      const Numbers f = master_equation({graph, rates}, times, j).f;
      EXPECT_LT(excess(f, bound(Limit::nonspatial, 1)), 1e-9) << trial;
      if (k[j] == 0) {
        EXPECT_GT(excess(bound(Limit::pair, 1), f), 1e-4) << "the lower bound needs k > 0";
        continue;
      }
      EXPECT_LT(excess(bound(Limit::pair, 1), f), 1e-7) << trial;  // k is a float
      ++nodes_tested;
      below_a_wrong_lower += excess(bound(Limit::pair, 1.05), f) > 1e-6 ? 1 : 0;
      above_a_wrong_upper += excess(f, bound(Limit::nonspatial, 0.95)) > 1e-6 ? 1 : 0;
    }
  }
  EXPECT_GT(nodes_tested, 400);
  EXPECT_GT(below_a_wrong_lower, 0);
  EXPECT_GT(above_a_wrong_upper, 0);
}

/// The mean over all ways of giving each rate of each node one of its two values.
Numbers two_point_mean(const Graph& graph, const Rates& rates, double eta, const Numbers& times,
                       std::size_t node) {
  const std::size_t ways = std::size_t{1} << (3 * graph.M);
  Numbers mean(times.size());
  for (std::size_t way = 0; way < ways; ++way) {
    Market market(graph, rates);
    std::size_t bits = way;
    for (Rates& own : market.nodes) {
      for (double* rate : {&own.p, &own.q, &own.r}) {
        *rate *= 1 + (bits % 2 == 0 ? eta : -eta) / std::sqrt(3.0);
        bits /= 2;
      }
    }
    const Numbers f = master_equation(market, times, node).f;
    for (std::size_t i = 0; i < f.size(); ++i) mean[i] += f[i] / static_cast<double>(ways);
  }
  return mean;
}

TEST(ProvenBounds, HoldAtEachNodeUnderHeterogeneity) {
  const Rates rates{0.1, 0.6, 0.3};
  const Heterogeneity spread{1.5, Distribution::two_point};
  const Numbers times = {0.5, 4, 20};
  const Numbers lower = f_of(Limit::pair, rates, times, spread);
  const Numbers of_pair = two_point_mean(disjoint_pairs(1), rates, spread.eta, times, 0);
  EXPECT_LT(std::max(excess(lower, of_pair), excess(of_pair, lower)), 1e-8);
  const Graph graph = {3, true, {{0, 1}, {1, 0}, {2, 0}, {1, 2}}, {1, 2, 5, 1}};
  for (std::size_t j = 0; j < graph.M; ++j) {
    const Numbers f = two_point_mean(graph, rates, spread.eta, times, j);
    EXPECT_LT(excess(lower, f), 1e-8);
    EXPECT_LT(excess(f, f_of(Limit::nonspatial, rates, times, spread)), 1e-8);
  }
}

TEST(ProvenBounds, HoldForSimulatedEnsemblesWithHeterogeneity) {
  Irregular irregular;
  Grid grid;
  for (int trial = 0; trial < 80; ++trial) {
    const Graph graph = irregular.graph(2 + trial % 11, irregular.between(0.5, 1), true, true);
    const Distribution distribution = all_distributions.at(trial % 4);
    const Heterogeneity spread = {
        irregular.between(0.2, 1) * std::min(largest_eta(distribution), 3.0), distribution,
        trial % 3 != 0, trial % 5 != 0, trial % 7 != 0};
    const Rates rates{0.01, irregular.between(0.02, 0.5), irregular.between(0, 0.2)};
    Ensemble ensemble =
        make_ensemble(given_network(graph), graph.M, rates, {5, 20, 60, 200}, spread);
    ensemble.seed = trial;
    grid.add(ensemble, 20'000);
  }
  const Report report = judge(grid.evidence());
  EXPECT_EQ(report.beyond_proven, std::vector<std::size_t>{});
  const auto holds = [](const CellVerdict& cell) {
    return cell.lower_proven.verdict == Verdict::holds &&
           cell.upper_matched.verdict == Verdict::holds;
  };
  EXPECT_GT(std::count_if(report.cells.begin(), report.cells.end(), holds), 40);
}

Ensemble pairs_with(const Heterogeneity& spread, double q = 0.1) {
  return make_ensemble(given_network(disjoint_pairs(100)), 200, {0.01, q, 0.05}, {3, 10, 30, 100},
                       spread);
}

TEST(ProvenBounds, DisjointPairsAreUndecidedWithinAlpha) {
  for (const Distribution distribution : all_distributions) {
    const Heterogeneity spread = {std::min(largest_eta(distribution), 2.0), distribution};
    Ensemble ensemble = pairs_with(spread);
    Grid grid;
    grid.add(ensemble, 1024);
    int decided = 0;
    for (ensemble.seed = 1; ensemble.seed <= 100; ++ensemble.seed.value) {
      grid.tallies[0] = simulate(ensemble, 1024);
      const CellVerdict verdict = judge_cells(grid.evidence(), 0.05)[0];
      ASSERT_TRUE(verdict.lower_proven.margin.has_value());
      decided += verdict.lower_proven.verdict == Verdict::undecided ? 0 : 1;
    }
    // At a true rate of 5%, one of the four distributions passes 13 in 0.2% of trials.
    EXPECT_LE(decided, 13);
    grid.tallies[0] = simulate(pairs_with(spread, 0.08), 16'384);
    EXPECT_EQ(judge(grid.evidence()).beyond_proven, std::vector<std::size_t>{0});
  }
}

TEST(ProvenBounds, ApplyOnlyUnderTheirConditions) {
  const auto applies = [](const Ensemble& ensemble) {
    Grid grid;
    grid.add(ensemble, 32);
    const CellVerdict verdict = judge_cells(grid.evidence())[0];
    EXPECT_EQ(verdict.lower_proven.margin.has_value(), verdict.has_proven_lower);
    return std::pair(verdict.has_proven_lower, verdict.has_proven_upper);
  };
  const auto on = [](const NetworkSpec& network, Rates rates = {0.01, 0.1, 0.1}) {
    return make_ensemble(network, 100, rates, {20});
  };
  using enum NetworkType;
  constexpr std::pair both(true, true), only_upper(false, true), neither(false, false);
  EXPECT_EQ(applies(on({.type = random_regular, .degree = 1})), both);
  EXPECT_EQ(applies(on({.type = erdos_renyi, .mean_degree = 30})), both);
  EXPECT_EQ(applies(on({.type = erdos_renyi, .mean_degree = 1})), only_upper);
  EXPECT_EQ(applies(on(given_network({2, true, {{0, 1}}, {}}))), only_upper);
  EXPECT_EQ(applies(on({ring}, {0.01, 0.1, 0.1, 0.1})), neither);
  EXPECT_EQ(applies(on(given_network(disjoint_pairs(1), {{0.01, 0.02}, {}, {}}))), neither);
  Ensemble one_draw = pairs_with({0.5});
  one_draw.cell.rates_redrawn = false;
  EXPECT_EQ(applies(one_draw), neither);
}

TEST(Spider, HasTheGapsThatMessagePassingGives) {
  struct Known {
    std::uint32_t leg;
    double r, t, gap;
  };
  for (const auto [leg, r, t, gap] : {Known{3, 0, 52, -0.0142}, Known{2, 0.1, 27, -0.0036}}) {
    const NetworkSpec spider = {.type = NetworkType::spider, .leg = leg};
    const Rates rates{0.01, 0.1, r};
    const Numbers times = {t - 3, t, t + 3};
    const Numbers lower = f_of(Limit::one_sided, rates, times);
    const Exact large = message_passing({generate(spider, 6001, 1, 0), rates}, times);
    EXPECT_NEAR(large.f[1] - lower[1], gap, 1e-4);
    for (const std::size_t i : {0, 2}) EXPECT_GT(large.f[i] - lower[i], large.f[1] - lower[1]);

    const Exact exact = message_passing({generate(spider, 301, 1, 0), rates}, times);
    EXPECT_LT(misfit(make_ensemble(spider, 301, rates, times), 100'000, exact), limit);
    EXPECT_GT(misfit(make_ensemble(spider, 301, {0.01, 0.105, r}, times), 100'000, exact), limit);
  }
}

}  // namespace
}  // namespace bassir
