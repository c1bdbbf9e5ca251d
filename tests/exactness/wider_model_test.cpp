// Known answers for initial adopters, coupled rates and single nodes.

#include <gtest/gtest.h>

#include <cmath>

#include "exactness/misfit.hpp"
#include "observers/nodes.hpp"
#include "theory/closed_forms.hpp"
#include "theory/curves.hpp"

namespace bassir {
namespace {

using namespace support;
using Type = NetworkType;

constexpr Rates paper_rates = {0.01, 0.1, 0.1};
constexpr Heterogeneity in_p_and_q = {0.5, Distribution::uniform, true, true, false};

Exact limit_of(Limit network, const Cell& cell, double error_in_q = 1) {
  Rates rates = cell.rates;
  rates.q *= error_in_q;
  const Curve curve = limit_curve(network, rates, cell.heterogeneity, cell.times,
                                  {cell.initial_fraction(), cell.coupling});
  return {curve.f, curve.I};
}

void expect_limit(const Ensemble& ensemble, Limit network, std::uint64_t replicas) {
  SCOPED_TRACE(cell_key(ensemble.cell));
  const Estimates estimates = estimate(ensemble.cell, simulate(ensemble, replicas));
  EXPECT_LT(misfit(ensemble.cell, estimates, limit_of(network, ensemble.cell)), limit);
  EXPECT_GT(misfit(ensemble.cell, estimates, limit_of(network, ensemble.cell, 1.05)), limit);
}

NetworkSpec disjoint_pairs(std::uint32_t nodes) {
  Graph graph = {nodes, false, {}, {}};
  for (std::uint32_t j = 0; j < nodes; j += 2) graph.edges.push_back({j, j + 1});
  return given_network(graph);
}

TEST(WiderModel, CoupledRatesHaveTheirKnownValues) {
  const auto f = [](Coupling coupling) {
    return adoption_curve(Limit::nonspatial, paper_rates, in_p_and_q, std::array{40.0},
                          {0, coupling})
        .f[0];
  };
  EXPECT_NEAR(f(Coupling::alike), 0.553813, 5e-7);
  EXPECT_NEAR(f(Coupling::opposed), 0.571760, 5e-7);
}

TEST(WiderModel, CoupledRatesFollowTheirMatchedCurves) {
  using enum Distribution;
  for (const auto& [coupling, spread] :
       std::vector<std::pair<Coupling, Heterogeneity>>{{Coupling::alike, in_p_and_q},
                                                       {Coupling::opposed, {1, uniform}},
                                                       {Coupling::alike, {2, gamma}},
                                                       {Coupling::alike, {1.5, lognormal}},
                                                       {Coupling::opposed, {1.6, two_point}}}) {
    for (const auto& [network, curve] :
         std::vector<std::pair<NetworkSpec, Limit>>{{{Type::ring_one_sided}, Limit::one_sided},
                                                    {disjoint_pairs(20'000), Limit::pair},
                                                    {{Type::complete}, Limit::nonspatial}}) {
      Ensemble ensemble = make_ensemble(network, 20'000, paper_rates, {10, 40, 100}, spread);
      ensemble.cell.coupling = coupling;
      expect_limit(ensemble, curve, curve == Limit::nonspatial ? 128 : 512);
    }
  }
}

TEST(WiderModel, RandomInitialAdoptersFollowTheLimitCurves) {
  for (const double p : {0.0, 0.01}) {
    for (const auto& [network, curve] :
         std::vector<std::pair<NetworkSpec, Limit>>{{{Type::ring_one_sided}, Limit::one_sided},
                                                    {{Type::ring}, Limit::two_sided},
                                                    {disjoint_pairs(40'000), Limit::pair},
                                                    {{Type::complete}, Limit::nonspatial}}) {
      Ensemble ensemble = make_ensemble(network, 40'000, {p, 0.2, 0.1}, {0, 5, 20, 60},
                                        {curve == Limit::two_sided ? 0 : 0.8});
      ensemble.cell.initial = 4000;
      expect_limit(ensemble, curve, 256);
    }
  }
}

TEST(WiderModel, TheClosedFormsStartFromTheSameFraction) {
  const std::vector<double> times = log_spaced(1e-3, 1e4, 30);
  const auto expect_same = [](const Curve& one, const Curve& other) {
    for (std::size_t i = 0; i < one.f.size(); ++i) {
      EXPECT_NEAR(one.f[i], other.f[i], 1e-8 * other.f[i]);
      EXPECT_NEAR(one.I[i], other.I[i], 1e-8);
    }
    EXPECT_TRUE(one.t_half == other.t_half || std::abs(one.t_half / other.t_half - 1) < 1e-7)
        << one.t_half << " and " << other.t_half;
  };
  for (const double initial : {1e-9, 0.01, 0.4, 0.5, 0.9, 1.0}) {
    for (const Rates& rates : {paper_rates, Rates{0, 1, 0.1}, Rates{0, 1, 0}, Rates{0, 0, 0.3},
                               Rates{}, Rates{1e-6, 3, 1}}) {
      SCOPED_TRACE(testing::Message()
                   << initial << ": " << rates.p << ", " << rates.q << ", " << rates.r);
      expect_same(limit_curve(Limit::one_sided, rates, {}, times, {initial}),
                  one_sided_closed_form(rates, times, true, initial));
      expect_same(limit_curve(Limit::nonspatial, {rates.p, rates.q}, {}, times, {initial}),
                  bass_curve(rates, times, initial));
    }
  }
}

TEST(WiderModel, AnEpidemicEndsAtKermackAndMcKendricksFinalSize) {
  for (const double initial : {1e-9, 0.01, 0.3}) {
    for (const double q : {0.5, 1.5, 10.0}) {
      const double f =
          adoption_curve(Limit::nonspatial, {0, q, 1}, {}, std::array{1e4}, {initial}).f[0];
      EXPECT_NEAR(f, initial - (1 - initial) * std::expm1(-q * f), 1e-8 * f);
      EXPECT_TRUE(q < 1 || f > 0.5);
    }
  }
}

TEST(WiderModel, ANodeOfTheOneSidedLineHasTheCurveOfARingOfItsLength) {
  const std::vector<double> rings = {0.259182, 0.394307, 0.460285, 0.489630, 0.501366};
  for (const double q : {0.1, 0.11}) {
    Ensemble line = make_ensemble(given_network({5, true, {{0, 1}, {1, 2}, {2, 3}, {3, 4}}, {}}), 5,
                                  {0.01, q}, {30});
    line.cell.node_times = {30};
    const MeanCurve f = estimate_nodes(line.cell, simulate(line, 1'000'000));
    for (std::size_t j = 0; j < rings.size(); ++j) {
      EXPECT_EQ(std::abs(f.mean[j] - rings[j]) < limit * f.sem[j], q == 0.1 || j == 0) << j;
    }
  }
}

// T. Tomé and R. M. Ziff, arXiv 1006.2129. The crossing has a standard error of about 0.1%.
TEST(WiderModel, TheSquareLatticeHasThePublishedThreshold) {
  const auto gap = [](double q) {
    const auto scaled_size = [q](std::uint32_t side, std::uint64_t replicas) {
      Ensemble ensemble = make_ensemble({Type::lattice}, side * side, {0, q, 1}, {2000});
      ensemble.cell.initial = 1;
      return estimate_f(ensemble.cell, simulate(ensemble, replicas)).mean[0] *
             std::pow(side, 5.0 / 24);
    };
    return scaled_size(64, 50'000) - scaled_size(16, 300'000);
  };
  constexpr double threshold = 4.66571;
  EXPECT_LT(gap(0.995 * threshold), 0);
  EXPECT_GT(gap(1.005 * threshold), 0);
}

TEST(WiderModel, AHalfLifeStartsFromTheInitialAdopters) {
  Ensemble ensemble =
      make_ensemble({Type::complete}, 20'000, {0, 0.2, 0.1}, evenly_spaced(4, 40, 10));
  const auto half_life = [&](std::uint32_t initial) {
    ensemble.cell.initial = initial;
    return estimate_half_life(ensemble.cell, simulate(ensemble, 64));
  };
  const auto exact = [&](double initial) {
    return adoption_curve(Limit::nonspatial, ensemble.cell.rates, {}, {}, {initial}).t_half;
  };
  const HalfLife before_the_first_sample = half_life(8000);
  EXPECT_NEAR(before_the_first_sample.time, exact(0.4), limit * before_the_first_sample.sem);
  EXPECT_LT(before_the_first_sample.sem, 0.05);
  EXPECT_EQ(half_life(10'000).time, 0);
  // All of the rise lies between two samples, and ends just above 1/2.
  ensemble.cell.rates.r = 0.15;
  for (const std::vector<double>& times : {std::vector{2000.0}, evenly_spaced(0, 4000, 5)}) {
    ensemble.cell.times = times;
    const HalfLife coarse = half_life(1000);
    EXPECT_NEAR(coarse.time, exact(0.05), 2 * coarse.sem);
  }
}

}  // namespace
}  // namespace bassir
