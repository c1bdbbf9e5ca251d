// Campaigns and spells in the engines, against the master equation and known values.

#include <fmt/format.h>
#include <gtest/gtest.h>

#include <boost/math/special_functions/gamma.hpp>
#include <cmath>

#include "exactness/misfit.hpp"
#include "model/parameters.hpp"
#include "observers/nodes.hpp"
#include "support/irregular.hpp"
#include "theory/curves.hpp"
#include "verdict/student.hpp"

namespace bassir {
namespace {

using namespace support;
using Type = NetworkType;

constexpr Rates paper_rates = {0.01, 0.1, 0.1};

// Word of mouth is weak until t = 20. The sooner node 1 adopts, the likelier it has recovered by
// then, and so fails to win node 2 over.
TEST(Campaigns, AdoptingEarlierMayPassTheProductOnLater) {
  const Graph line = {3, true, {{0, 1}, {1, 2}}, {}};
  const Campaign late = {.q_factor = {{0, 0.02}, {20, 5}}};
  std::vector<double> last_node;
  for (const float p : {0.05F, 2.0F}) {
    const NodeRates own = {{0.01F, p, 0}, {}, {}};
    Ensemble ensemble =
        under(late, make_ensemble(given_network(line, own), 3, {0, 0.2, 0.2}, {10, 40}));
    ensemble.cell.node_times = {40};
    Market market(line, ensemble.cell.rates, own);
    market.campaign = late;
    const double exact = master_equation(market, ensemble.cell.node_times).nodes[2];
    for (const Solver solver : {Solver::sweeps, Solver::events}) {
      const MeanCurve f =
          estimate_nodes(ensemble.cell, simulate(ensemble, 400'000, {.solver = solver}));
      EXPECT_NEAR(f.mean[2], exact, limit * f.sem[2]);
    }
    last_node.push_back(exact);
  }
  EXPECT_GT(last_node[0], 3 * last_node[1]);
}

TEST(Campaigns, RingsHaveTheirKnownValues) {
  const auto expect = [](Type type, double r, const auto& key, std::vector<double> known) {
    const auto misfit_at = [&](double q) {
      const Ensemble ring = under(key, make_ensemble({type}, 10'000, {0.01, q, r}, {20, 40}));
      return misfit(ring, 4096, {known, {}});
    };
    EXPECT_LT(misfit_at(0.1), limit) << known[0];
    EXPECT_GT(misfit_at(0.102), limit) << known[0];
  };
  const Campaign promotion = {.p_factor = {{10, 5}, {20, 1}}};
  expect(Type::ring, 0.1, promotion, {0.555282, 0.710999});
  expect(Type::ring, 0, promotion, {0.607933, 0.882521});
  expect(Type::ring, 0.1, Spell{SpellLaw::fixed}, {0.29628, 0.52195});
  expect(Type::ring, 0.1, Spell{SpellLaw::gamma, 3}, {0.28101, 0.50341});
  expect(Type::ring_one_sided, 0.1, Spell{SpellLaw::fixed}, {0.303007, 0.542367});
}

TEST(Campaigns, HeterogeneousRatesFollowTheirMatchedCurves) {
  const Campaign campaign = {{{0, 3}, {8, 0}, {30, 1}}, {{5, 0}, {12, 4}, {20, 0.5}}};
  for (const auto& [coupling, spread] : std::vector<std::pair<Coupling, Heterogeneity>>{
           {Coupling::independent, {1.5, Distribution::lognormal}}, {Coupling::opposed, {1}}}) {
    for (const auto& [type, curve] : {std::pair{Type::ring_one_sided, Limit::one_sided},
                                      std::pair{Type::complete, Limit::nonspatial}}) {
      Ensemble ensemble =
          under(campaign, make_ensemble({type}, 40'000, paper_rates, {10, 25, 60}, spread));
      ensemble.cell.coupling = coupling;
      const Cell& cell = ensemble.cell;
      const Estimates estimates = estimate(cell, simulate(ensemble, 128));
      for (const double q : {0.1, 0.105}) {
        const Curve exact =
            limit_curve(curve, {0.01, q, 0.1}, spread, cell.times, {0, coupling}, cell.campaign);
        EXPECT_EQ(misfit(cell, estimates, {exact.f, exact.I}) < limit, q == 0.1) << describe(cell);
      }
    }
  }
}

// Single precision has steps of 1 at such times.
TEST(Campaigns, ALateStartChangesNothingButTheClock) {
  constexpr double delay = 1e7;
  const Campaign early = {{{0, 2}, {3.3, 0.5}}, {{1.7, 3}, {6.1, 1}}};
  Campaign late = {{{0, 0}}, {}};
  for (const auto& [t, factor] : early.p_factor) late.p_factor[delay + t] = factor;
  for (const auto& [t, factor] : early.q_factor) late.q_factor[delay + t] = factor;
  for (const Type type : {Type::ring, Type::complete}) {
    for (const std::size_t stages : {1, 2}) {
      const Rates rates = {0.05, 0.3, 0.2};
      Market triangle(complete_graph(3), rates);
      triangle.campaign = early;
      triangle.stages = stages;
      const Ensemble ensemble =
          under(late, under(Spell{SpellLaw::gamma, static_cast<double>(stages)},
                            make_ensemble({type}, 3, rates, {delay, delay + 7.4, delay + 15.6})));
      EXPECT_EQ(stream_of(ensemble), 2);
      const Exact exact = master_equation(triangle, std::array{0.0, 7.4, 15.6});
      EXPECT_LT(misfit(ensemble, 200'000, {exact.f, exact.I}), limit);
    }
  }
}

TEST(Campaigns, APulseShorterThanTheRoundingOfItsTimeCountsInFull) {
  for (const Type type : {Type::ring, Type::complete}) {
    Ensemble ensemble = under(Campaign{{{0, 0}, {10, 0x1p30}, {10 + 0x1p-30, 0}}},
                              make_ensemble({type}, 1000, {0.5}, {5, 10, 15}));
    EXPECT_LT(misfit(ensemble, 1024, {{0, 0, -std::expm1(-0.5)}, {}}), limit);
    ensemble.cell.times = {10, 10 + 0x1p-31};
    if (type == Type::ring) {
      EXPECT_THROW(method_of(ensemble), KeyError);
    } else {
      EXPECT_LT(misfit(ensemble, 1024, {{0, -std::expm1(-0.25)}, {}}), limit);
    }
  }
}

TEST(Campaigns, OrdinaryOnesKeepTheQuickEngines) {
  Campaign weekly;
  for (int day = 1; day < 365; ++day) weekly.q_factor[day] = day % 7 < 5 ? 1 : 2;
  for (const Campaign& campaign : {Campaign{{{0, 5}, {10, 1}}}, Campaign{{{100.1, 50}, {101.1, 0}}},
                                   Campaign{{}, {{200, 10}, {210.3, 1}}}, weekly}) {
    for (const Type type : {Type::lattice, Type::complete}) {
      EXPECT_EQ(stream_of(under(campaign, make_ensemble({type}, 1'000'000, paper_rates,
                                                        evenly_spaced(0, 400, 201)))),
                1);
    }
  }
}

// All nodes are initial adopters, so R is the distribution function of a spell.
TEST(Spells, HaveTheirLaws) {
  for (const Spell& spell :
       {Spell{SpellLaw::gamma, 0.01}, Spell{SpellLaw::gamma, 0.6}, Spell{SpellLaw::gamma, 2.5},
        Spell{SpellLaw::gamma, 1e6}, Spell{SpellLaw::lognormal, 1e-3},
        Spell{SpellLaw::lognormal, 0.7}, Spell{SpellLaw::lognormal, 5}}) {
    const double a = spell.parameter;
    const auto contagious = [&](double rt) {
      return spell.law == SpellLaw::gamma
                 ? boost::math::gamma_q(a, a * rt)
                 : std::erfc((std::log(rt) / a + a / 2) / std::numbers::sqrt2) / 2;
    };
    for (const Sampling sampling : {Sampling::independent, Sampling::stratified}) {
      Ensemble ensemble = under(spell, make_ensemble({Type::ring}, 10'000, {0, 0, 0.25},
                                                     {1e-9, 0.01, 1, 3.996, 4, 4.004, 12, 100}));
      ensemble.cell.initial = ensemble.cell.M;
      ensemble.cell.sampling = sampling;
      const Estimates estimates = estimate(ensemble.cell, simulate(ensemble, 1024));
      for (const double r : {0.25, 0.3}) {
        Exact exact;
        for (const double t : ensemble.cell.times) exact.I.push_back(contagious(r * t));
        EXPECT_EQ(misfit(ensemble.cell, estimates, exact) < limit, r == 0.25) << a << " " << r;
      }
    }
  }
}

TEST(Spells, AFixedOneHasEndedAtItsLength) {
  for (const Type type : {Type::ring, Type::complete}) {
    for (int length = 1; length < 60; ++length) {
      Ensemble ensemble =
          under(Spell{SpellLaw::fixed},
                make_ensemble({type}, 10, {0, 0, 1.0 / length}, evenly_spaced(0, 2 * length, 7)));
      ensemble.cell.initial = 5;
      EXPECT_EQ(estimate(ensemble.cell, simulate(ensemble, 2)).R.mean,
                (std::vector<double>{0, 0, 0, 0.5, 0.5, 0.5, 0.5}));
    }
  }
}

TEST(Campaigns, DifferencesAreFarMorePreciseThanTheCells) {
  // The error of the paired difference, over that of independent cells.
  const auto gain = [](Type type, const auto& key) {
    const Ensemble plain = make_ensemble({type}, 400, paper_rates, {40}), other = under(key, plain);
    const Tally tally = simulate(plain, 4096), other_tally = simulate(other, 4096);
    Batched difference = BatchMeans(other.cell, other_tally).f(0);
    difference.add(-1, BatchMeans(plain.cell, tally).f(0));
    return difference.sem() / std::hypot(estimate_f(plain.cell, tally).sem[0],
                                         estimate_f(other.cell, other_tally).sem[0]);
  };
  for (const Type type : {Type::lattice, Type::complete}) {
    EXPECT_LT(gain(type, Campaign{{{10, 1.5}, {15, 1}}}), 0.5);
    EXPECT_LT(gain(type, Campaign{{}, {{10, 1.5}, {15, 1}}}), 0.5);
  }
  for (const Spell& spell : {Spell{SpellLaw::fixed}, Spell{SpellLaw::gamma, 0.5},
                             Spell{SpellLaw::gamma, 2}, Spell{SpellLaw::lognormal, 1}})
    EXPECT_LT(gain(Type::lattice, spell), 0.7);
}

TEST(Campaigns, TheHalfLifeHasAnHonestErrorBesideAKink) {
  Irregular any;
  StudentThresholds thresholds(0.05);
  for (const std::uint64_t replicas : {32, 2048}) {
    int intervals = 0, held = 0, far_off = 0;
    for (int n = 0; n < 600; ++n) {
      const Campaign campaign = {any.factors(4, 45), any.factors(4, 45)};
      const int points = std::array{5, 13, 41, 201}.at(any.below(4));
      Ensemble ensemble = under(campaign, make_ensemble({Type::ring_one_sided}, 100, paper_rates,
                                                        evenly_spaced(0, 80, points)));
      ensemble.seed = n;
      const HalfLife found = estimate_half_life(ensemble.cell, simulate(ensemble, replicas));
      if (std::isnan(found.sem)) continue;
      const double off =
          std::abs(found.time - time_to_reach(0.5, paper_rates, ensemble.cell.campaign));
      ++intervals;
      held += off <= thresholds.at(replicas - 1) * found.sem ? 1 : 0;
      far_off += off > 5 * found.sem ? 1 : 0;
    }
    fmt::print("{} replicas: {} of {} held, {} far off\n", replicas, held, intervals, far_off);
    EXPECT_GT(intervals, 400);
    EXPECT_GE(held, 0.9 * intervals);
    EXPECT_LE(far_off, 1);
  }
}

}  // namespace
}  // namespace bassir
