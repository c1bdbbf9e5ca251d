// Initial adopters, influence by count and coupled rates against the master equation, node by node.

#include <gtest/gtest.h>

#include <bit>
#include <cmath>

#include "exactness/misfit.hpp"
#include "observers/nodes.hpp"

namespace bassir {
namespace {

using namespace support;
using Numbers = std::vector<double>;

constexpr std::uint32_t M = 5;
/// Standard errors. Chance passes it in under 1% of seeds, over about 3000 comparisons.
constexpr double node_limit = 4.7;

/// Node 2 influences the most. Nodes 1 and 3 tie for second place, though 3 has the heavier links.
Graph kite() {
  return {M,
          true,
          {{0, 1}, {1, 0}, {1, 2}, {2, 0}, {2, 3}, {2, 4}, {3, 1}, {3, 4}, {4, 2}},
          {1, 0.5F, 2, 1.5F, 0.7F, 1, 3, 2.5F, 0.4F}};
}

struct Variation {
  std::uint32_t initial = 0;
  Seeding seeding = Seeding::random;
  Influence influence = Influence::fraction;
  Coupling coupling = Coupling::independent;
  double eta = 0;
  double p = 0.02;
};

std::vector<std::uint32_t> starts_of(const Ensemble& ensemble) {
  const Cell& cell = ensemble.cell;
  if (cell.seeding == Seeding::table) return {0b01001};
  if (cell.seeding == Seeding::degree) return {ensemble.network.given ? 0b00110U : 0b00011U};
  std::vector<std::uint32_t> all;
  for (std::uint32_t nodes = 0; nodes < 1U << M; ++nodes) {
    if (std::popcount(nodes) == static_cast<int>(cell.initial)) all.push_back(nodes);
  }
  return all;
}

/// Averages over the two-point factors of p and q, which here are coupled or absent.
Exact exact_of(const Ensemble& ensemble, double error_in_q = 1) {
  const Cell& cell = ensemble.cell;
  const auto& given = ensemble.network.given;
  const std::uint32_t draws = cell.heterogeneity.eta > 0 ? 1U << M : 1;
  const double a = cell.heterogeneity.eta / std::sqrt(3);
  Exact mean = {Numbers(cell.node_times.size()), Numbers(cell.node_times.size())};
  mean.nodes.resize(M * cell.node_times.size());
  for (std::uint32_t signs = 0; signs < draws; ++signs) {
    Market market(given ? given->graph : complete_graph(M), cell.rates, {}, cell.influence);
    market.starts = starts_of(ensemble);
    for (std::uint32_t j = 0; j < M; ++j) {
      const double factor = (signs >> j & 1U) != 0 ? 1 + a : 1 - a;
      market.nodes[j].p *= factor;
      market.nodes[j].q *= error_in_q * (cell.coupling == Coupling::alike ? factor : 2 - factor);
    }
    const Exact one = master_equation(market, cell.node_times);
    for (const auto part : {&Exact::f, &Exact::I, &Exact::nodes}) {
      for (std::size_t i = 0; i < (one.*part).size(); ++i)
        (mean.*part)[i] += (one.*part)[i] / draws;
    }
  }
  return mean;
}

Ensemble ensemble_of(const Variation& variation, bool complete, double r_nl) {
  NodeRates table;
  if (variation.seeding == Seeding::table) table.initial = {1, 0, 0, 1, 0};
  Ensemble ensemble =
      make_ensemble(complete ? NetworkSpec{NetworkType::complete} : given_network(kite(), table), M,
                    {variation.p, 0.2, 0.1, r_nl}, {0, 4, 15},
                    {variation.eta, Distribution::two_point, true, true, false});
  Cell& cell = ensemble.cell;
  cell.node_times = cell.times;
  cell.initial = variation.initial;
  cell.seeding = variation.seeding;
  cell.influence = variation.influence;
  cell.coupling = variation.coupling;
  finish_ensemble(ensemble);
  return ensemble;
}

double node_misfit(const Cell& cell, const Tally& tally, const Numbers& exact) {
  const MeanCurve f = estimate_nodes(cell, tally);
  double worst = 0;
  for (std::size_t i = 0; i < exact.size(); ++i) {
    // The exact values are good to about 1e-13, also where a node is certain.
    const double errors = std::abs(f.mean[i] - exact[i]) / (f.sem[i] + 1e-11);
    worst = std::isnan(errors) ? INFINITY : std::max(worst, errors);
  }
  return worst;
}

void expect_agreement(const Ensemble& ensemble, const Exact& exact, const Exact& wrong,
                      std::uint64_t replicas) {
  const Cell& cell = ensemble.cell;
  SCOPED_TRACE(cell_key(cell));
  const Tally tally = simulate(ensemble, replicas);
  EXPECT_LT(node_misfit(cell, tally, exact.nodes), node_limit);
  EXPECT_GT(node_misfit(cell, tally, wrong.nodes), node_limit);
  EXPECT_LT(misfit(cell, estimate(cell, tally), exact), node_limit);
}

std::vector<Variation> variations() {
  using enum Seeding;
  using enum Influence;
  return {{2, random},
          {1, random, count, Coupling::independent, 0, 0},
          {2, degree},
          {2, table, count},
          {0, random, count},
          {0, random, fraction, Coupling::alike, 1},
          {0, random, fraction, Coupling::opposed, 1.5},
          {2, degree, count, Coupling::opposed, 1},
          {1, random, count, Coupling::alike, 1.5}};
}

TEST(Nodes, EachKeyAgreesWithTheMasterEquation) {
  for (const Variation& variation : variations()) {
    for (const bool complete : {false, true}) {
      if (complete && variation.seeding == Seeding::table) continue;
      for (const double r_nl : {0.0, 0.15}) {
        Ensemble ensemble = ensemble_of(variation, complete, r_nl);
        const Exact exact = exact_of(ensemble), wrong = exact_of(ensemble, 1.2);
        expect_agreement(ensemble, exact, wrong, 60'000);
        if (complete) continue;
        ensemble.cell.sampling = Sampling::stratified;
        expect_agreement(ensemble, exact, wrong, 60'007);
      }
    }
  }
}

// A very late last time calls for the methods with finer arithmetic.
TEST(Nodes, SoDoTheFinerMethods) {
  for (const Variation& variation :
       {Variation{2, Seeding::degree, Influence::count, Coupling::independent, 0, 0},
        Variation{1, Seeding::random, Influence::fraction, Coupling::alike, 1.5, 1e-12}}) {
    for (const bool complete : {false, true}) {
      Ensemble ensemble = ensemble_of(variation, complete, 0.15);
      ensemble.cell.times.push_back(1e9);
      if (method_of(ensemble) == Method::chain) continue;  // see the next test
      ASSERT_EQ(method_of(ensemble), complete ? Method::direct : Method::fine_events);
      expect_agreement(ensemble, exact_of(ensemble), exact_of(ensemble, 1.2), 60'000);
    }
  }
}

TEST(Nodes, AddUpToTheMeanAndLeaveItsBits) {
  const Rates usual = {0.01, 0.1, 0.1};
  const Numbers times = evenly_spaced(0, 70, 11);
  const NetworkSpec complete = {NetworkType::complete};
  for (Ensemble ensemble :
       {make_ensemble({NetworkType::lattice}, 10'000, usual, times),
        make_ensemble({NetworkType::ring}, 500, {0.01, 0.1, 0.1, 0.1}, times),
        make_ensemble(complete, 500, usual, times), make_ensemble(complete, 500, usual, times, {1}),
        make_ensemble(complete, 500, usual, times, {1, Distribution::gamma}),
        make_ensemble(complete, 5000, {0.01, 0.1, 1e-5, 0.2}, times)}) {
    Cell& cell = ensemble.cell;
    SCOPED_TRACE(cell_key(cell));
    cell.initial = 7;
    cell.seeding = Seeding::degree;
    const std::uint64_t replicas = cell.M > 5000 ? 3000 : 100;
    const Tally without = simulate(ensemble, replicas);
    cell.node_times = times;
    cell.node_times.push_back(90);
    const Tally tally = simulate(ensemble, replicas);
    EXPECT_EQ(tally[curve_sums::adopted], without[curve_sums::adopted]);
    std::vector<std::uint64_t> sums(cell.node_times.size());
    for (std::size_t i = 0; i < tally[node_sums::adopted].size(); ++i) {
      sums[i % sums.size()] += static_cast<std::uint64_t>(tally[node_sums::adopted][i]);
    }
    EXPECT_EQ(sums.front(), 7 * replicas);
    EXPECT_GT(sums.back(), sums[times.size() - 1]);
    sums.pop_back();
    EXPECT_EQ(sums, tally[curve_sums::adopted].totals<batch_count>());
    for (std::size_t j = 0; j < 7; ++j)
      EXPECT_TRUE(tally[node_sums::adopted][j * cell.node_times.size()] == replicas);
  }
}

TEST(Nodes, KeepTheirOwnRatesOnTheCompleteNetworkUnderOneDraw) {
  for (const double eta : {1.0, 1.5}) {
    Ensemble ensemble =
        make_ensemble({NetworkType::complete}, 100, {0.1}, {10}, {eta, Distribution::two_point});
    ensemble.cell.rates_redrawn = false;
    ensemble.cell.node_times = {10};
    const MeanCurve f = estimate_nodes(ensemble.cell, simulate(ensemble, 2000));
    for (std::size_t j = 0; j < f.mean.size(); ++j) {
      const double factor = 1 + (f.mean[j] > 0.6 ? 1 : -1) * eta / std::sqrt(3);
      EXPECT_NEAR(f.mean[j], 1 - std::exp(-factor), node_limit * f.sem[j]);
    }
  }
}

// Without word of mouth the nodes are independent, so each is a trial of its own.
TEST(Nodes, HaveErrorsOfTheRightSizeUnderBothSamplings) {
  for (const Sampling sampling : {Sampling::independent, Sampling::stratified}) {
    Ensemble ensemble = make_ensemble({NetworkType::ring}, 4000, {0.01}, {40});
    ensemble.cell.sampling = sampling;
    ensemble.cell.node_times = {40};
    const MeanCurve f = estimate_nodes(ensemble.cell, simulate(ensemble, 1600));
    double squares = 0;
    for (std::size_t j = 0; j < f.mean.size(); ++j)
      squares += std::pow((f.mean[j] + std::expm1(-0.4)) / f.sem[j], 2);
    // Student's t has a variance of 1.02 here, and its estimate an error of 0.025.
    EXPECT_NEAR(squares / 4000, 1.02, 0.1);
  }
}

}  // namespace
}  // namespace bassir
