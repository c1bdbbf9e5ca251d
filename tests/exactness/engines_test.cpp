// The engines against answers found without sampling. Each comparison is also made with a wrong
// rate, which it must reject.
#include <fmt/format.h>
#include <gtest/gtest.h>

#include <cmath>

#include "base/error.hpp"
#include "engine/plan.hpp"
#include "exactness/misfit.hpp"
#include "network/spec.hpp"
#include "stats/estimates.hpp"
#include "support/ensembles.hpp"
#include "support/irregular.hpp"
#include "support/reference.hpp"
#include "support/solvers.hpp"

namespace bassir {
namespace {

using namespace support;
using Numbers = std::vector<double>;
using Type = NetworkType;

Numbers numbers(const reference::Values& values) { return {values.begin(), values.end()}; }
Numbers usual_times() { return numbers(reference::times); }

Rates with_wrong(double Rates::*rate, Rates rates, double factor = 1.05) {
  rates.*rate *= factor;
  return rates;
}

/// Enough replicas for errors of f below 2e-4.
Estimates precise_estimates(const Ensemble& ensemble) {
  Simulator simulator;
  Tally tally;
  for (std::uint64_t done = 0;; done += 256) {
    simulator.run(ensemble, done, done + 256, tally);
    Estimates estimates = estimate(ensemble.cell, tally);
    if (*std::max_element(estimates.f.sem.begin(), estimates.f.sem.end()) < 2e-4) return estimates;
  }
}

Type network_of(Limit curve) {
  if (curve == Limit::nonspatial) return Type::complete;
  return curve == Limit::one_sided ? Type::ring_one_sided : Type::ring;
}

Exact exact_of(const Curve& curve) { return {curve.f, curve.I}; }

Graph graph_of(Type type, std::uint32_t M) {
  return type == Type::complete ? complete_graph(M) : generate({type}, M, 1, 0);
}

void expect_near(const Numbers& actual, const Numbers& expected, double tolerance) {
  ASSERT_EQ(actual.size(), expected.size());
  for (std::size_t i = 0; i < actual.size(); ++i) EXPECT_NEAR(actual[i], expected[i], tolerance);
}

TEST(Solvers, AgreeWithEachOtherOnTrees) {
  Irregular irregular;
  for (const bool directed : {false, true}) {
    const Graph tree = irregular.graph(7, 0, directed, true);
    const Market market(tree, {}, irregular.rates(7));
    const Exact states = master_equation(market, usual_times());
    const Exact messages = message_passing(market, usual_times());
    expect_near(messages.f, states.f, 1e-8);
    expect_near(messages.I, states.I, 1e-8);
  }
}

TEST(Reference, SmallNetworksWithTheirSpread) {
  for (const auto& [type, M, rates, f, I, f_std] : reference::small_networks) {
    const Ensemble ensemble = make_ensemble({type}, M, rates, usual_times());
    SCOPED_TRACE(describe(ensemble.cell));
    const Exact solved = master_equation({graph_of(type, M), rates}, usual_times());
    Exact exact{numbers(f), numbers(I), numbers(f_std), solved.f_fourth_moment};
    for (double& spread : exact.f_variance) spread *= spread;
    expect_near(solved.f, exact.f, 1e-8);
    expect_near(solved.I, exact.I, 1e-8);
    if (type == Type::complete) {
      expect_near(master_equation_of_counts(M, rates, usual_times()).I, exact.I, 1e-8);
    }
    expect_near(solved.f_variance, exact.f_variance, 1e-8);

    EXPECT_LT(misfit(ensemble, 400'000, exact), reference_limit);
    const Rates wrong = with_wrong(&Rates::q, rates, 1.1);
    EXPECT_GT(misfit(make_ensemble({type}, M, wrong, usual_times()), 200'000, exact), limit);
  }
}

TEST(Reference, LargeRingsAndCompleteNetworks) {
  for (const auto& [curve, rates, eta, f, I] : reference::limit_curves) {
    const Type type = network_of(curve);
    const bool is_steep = rates.q / rates.p > 1000;
    // The complete network lags its limit by about q / (p M), which must be far below the errors.
    const std::uint32_t M = type == Type::complete ? (is_steep ? 1'000'000 : 200'000) : 10'000;
    const Ensemble ensemble = make_ensemble({type}, M, rates, usual_times(), {eta});
    SCOPED_TRACE(describe(ensemble.cell));
    const Estimates estimates =
        is_steep ? estimate(ensemble.cell, simulate(ensemble, std::max(128U, 40'000'000 / M)))
                 : precise_estimates(ensemble);
    const Exact exact{numbers(f), eta == 0 ? numbers(I) : Numbers{}};
    EXPECT_LT(misfit(ensemble.cell, estimates, exact), reference_limit);
    const Curve wrong = limit_curve(curve, with_wrong(&Rates::q, rates), {eta}, usual_times());
    EXPECT_GT(misfit(ensemble.cell, estimates, exact_of(wrong)), limit);
  }
}

TEST(Reference, TheCompleteNetworkNearsItsLimitFromBelowAsOneOverM) {
  const reference::LimitCurve& bass = reference::limit_curves[10];
  const auto lag_at = [&](std::uint32_t M) {
    const Ensemble ensemble = make_ensemble({Type::complete}, M, bass.rates, {reference::times[2]});
    const Tally tally = simulate(ensemble, 65'536);
    Batched lag{bass.f[2]};
    lag.add(-1, BatchMeans(ensemble.cell, tally).f(0));
    return lag;
  };
  Batched lag = lag_at(1000);
  EXPECT_GT(lag.value, 10 * lag.sem());
  lag.add(-0.25, lag_at(250));
  EXPECT_NEAR(lag.value, 0, limit * lag.sem());
}

TEST(Reference, Comb) {
  for (const auto& [r, f] : reference::combs) {
    const Rates rates{0.01, 0.1, r};
    const Ensemble ensemble = make_ensemble({Type::comb}, 10'000, rates, usual_times());
    SCOPED_TRACE(describe(ensemble.cell));
    const Estimates estimates = precise_estimates(ensemble);
    EXPECT_LT(misfit(ensemble.cell, estimates, {numbers(f), {}}), reference_limit);
    const Curve bound = limit_curve(Limit::one_sided, rates, {}, usual_times());
    EXPECT_GT(misfit(ensemble.cell, estimates, {bound.f, {}}), limit);
    if (r > 0) continue;
    const Exact solved = message_passing({graph_of(Type::comb, 10'000), rates}, usual_times());
    expect_near(solved.f, numbers(f), 1e-8);
  }
}

TEST(Engines, WithoutWordOfMouthEveryNetworkAdoptsExternally) {
  const Rates rates{0.02, 0, 0.05};
  Exact exact, wrong;
  for (const double t : usual_times()) {
    exact.f.push_back(1 - std::exp(-0.02 * t));
    exact.I.push_back(0.02 * (std::exp(-0.05 * t) - std::exp(-0.02 * t)) / (0.02 - 0.05));
    wrong.f.push_back(1 - std::exp(-0.0204 * t));
  }
  for (int type = 0; type < static_cast<int>(Type::given); ++type) {
    NetworkSpec network{
        .type = static_cast<Type>(type), .mean_degree = 3, .degree = 3, .exponent = 3};
    if (network.type == Type::watts_strogatz) network.degree = 4;
    Ensemble ensemble = make_ensemble(network, 900, rates, usual_times());
    SCOPED_TRACE(describe(ensemble.cell));
    const Estimates estimates = estimate(ensemble.cell, simulate(ensemble, 2048));
    EXPECT_LT(misfit(ensemble.cell, estimates, exact), limit);
    EXPECT_GT(misfit(ensemble.cell, estimates, wrong), limit);
  }
}

TEST(Engines, ZeroRatesTinyNetworksAndOneReplica) {
  for (const Type type : {Type::ring_one_sided, Type::ring, Type::complete, Type::star}) {
    const auto estimates = [&](const Rates& rates, std::uint64_t replicas) {
      const Ensemble ensemble = make_ensemble({type}, 50, rates, {0, 10, 1e4});
      return estimate(ensemble.cell, simulate(ensemble, replicas));
    };
    EXPECT_EQ(estimates({0, 1, 1}, 40).f.mean, (Numbers{0, 0, 0}));
    EXPECT_EQ(estimates({0.1, 1, 0}, 40).R.mean, (Numbers{0, 0, 0}));
    EXPECT_EQ(estimates({0.1, 1, 0, 1}, 40).R.mean, (Numbers{0, 0, 0}));
    const Estimates one = estimates({0.1, 1, 1}, 1);
    EXPECT_EQ(one.f.mean.front(), 0);
    EXPECT_EQ(one.R.mean.back(), 1);
    EXPECT_TRUE(std::isnan(one.f.sem[1]));

    EXPECT_THROW(make_ensemble({type}, 1, {}, {1}), InputError);
    const Rates rates{0.01, 0.1, 0.05};
    const Exact pair = master_equation({complete_graph(2), rates}, usual_times());
    EXPECT_LT(misfit(make_ensemble({type}, 2, rates, usual_times()), 200'000, pair), limit);
  }
}

TEST(Engines, AgreeWithTheMasterEquationOnIrregularNetworks) {
  Irregular irregular;
  for (int variant = 0; variant < 32; ++variant) {
    const bool directed = (variant & 1) != 0, weighted = (variant & 2) != 0;
    const bool unequal = (variant & 4) != 0, nonlinear = (variant & 8) != 0;
    SCOPED_TRACE(fmt::format("directed {}, weighted {}, unequal {}, nonlinear {}", directed,
                             weighted, unequal, nonlinear));
    const Graph graph = irregular.graph(7, 0.45, directed, weighted);
    const NodeRates own = unequal ? irregular.rates(7) : NodeRates{};
    const Rates rates{0.015, 0.2, 0.03, nonlinear ? 0.2 : 0};
    Ensemble ensemble = make_ensemble(given_network(graph, own), 7, rates, usual_times());
    ensemble.cell.sampling = static_cast<Sampling>(variant / 16);
    const Estimates estimates = estimate(ensemble.cell, simulate(ensemble, 300'000));
    Market market(graph, rates, own);
    EXPECT_LT(misfit(ensemble.cell, estimates, master_equation(market, usual_times())), limit);

    for (Rates& node : market.nodes) {
      node = with_wrong(nonlinear ? &Rates::r_nl : &Rates::r, node, 1.1);
    }
    EXPECT_GT(misfit(ensemble.cell, estimates, master_equation(market, usual_times())), limit);
  }
}

TEST(Engines, AgreeWithMessagePassingOnLargeTrees) {
  Irregular irregular;
  const Numbers times{2, 10, 20, 40, 80};
  for (int variant = 0; variant < 8; ++variant) {
    const bool directed = (variant & 1) != 0, unequal = (variant & 2) != 0;
    SCOPED_TRACE(fmt::format("directed {}, weighted and unequal {}", directed, unequal));
    const Graph tree = irregular.graph(500, 0, directed, unequal);
    const NodeRates own = unequal ? irregular.rates(500) : NodeRates{};
    const Rates rates{0.01, 0.1, 0.05};
    Ensemble ensemble = make_ensemble(given_network(tree, own), 500, rates, times);
    ensemble.cell.sampling = static_cast<Sampling>(variant / 4);
    const Estimates estimates = estimate(ensemble.cell, simulate(ensemble, 50'000));
    Market market(tree, rates, own);
    EXPECT_LT(misfit(ensemble.cell, estimates, message_passing(market, times)), limit);

    for (Rates& node : market.nodes) node = with_wrong(&Rates::q, node);
    EXPECT_GT(misfit(ensemble.cell, estimates, message_passing(market, times)), limit);
  }
}

// Against the master equation of counts, which knows nothing of a list of edges.
TEST(Engines, OfManyLinksAgreeWithTheMasterEquation) {
  const Rates rates{0.01, 0.15, 0.1};
  const Exact exact = master_equation_of_counts(40, rates, usual_times());
  for (const Sampling sampling : {Sampling::independent, Sampling::stratified}) {
    Ensemble ensemble = make_ensemble(given_network(complete_graph(40)), 40, rates, usual_times());
    ensemble.cell.sampling = sampling;
    ASSERT_TRUE(best_solver(ensemble, Method::listed) == Solver::shortlist);
    EXPECT_LT(misfit(ensemble, 200'000, exact), limit);
    ensemble.cell.rates = with_wrong(&Rates::r, rates);
    EXPECT_GT(misfit(ensemble, 200'000, exact), limit);
  }
}

TEST(Engines, StratifiedAgreeWithTheMatchedCurveOfEveryDistribution) {
  const Rates rates{0.01, 0.1, 0.1};
  for (const Distribution distribution : {Distribution::uniform, Distribution::lognormal,
                                          Distribution::gamma, Distribution::two_point}) {
    const Heterogeneity spread = {std::min(largest_eta(distribution), 2.0), distribution};
    Ensemble ensemble = make_ensemble({Type::ring_one_sided}, 2000, rates, usual_times(), spread);
    ensemble.cell.sampling = Sampling::stratified;
    const Estimates estimates = estimate(ensemble.cell, simulate(ensemble, 8192));
    const auto curve = [&](const Rates& own) {
      return exact_of(limit_curve(Limit::one_sided, own, spread, usual_times()));
    };
    EXPECT_LT(misfit(ensemble.cell, estimates, curve(rates)), limit);
    EXPECT_GT(misfit(ensemble.cell, estimates, curve(with_wrong(&Rates::q, rates))), limit);
  }
}

TEST(Engines, StratifiedGiveTheSpreadWithoutBiasFromTwoBlocks) {
  const Rates rates{0.02, 0.1, 0.1};
  const double exact = master_equation({complete_graph(2), rates}, Numbers{20}).f_variance[0];
  Ensemble ensemble = make_ensemble({Type::ring}, 2, rates, {20});
  ensemble.cell.sampling = Sampling::stratified;
  constexpr int seeds = 20'000;
  double sum = 0, squares = 0;
  for (ensemble.seed = 0; ensemble.seed < seeds; ++ensemble.seed.value) {
    const double variance = std::pow(estimate(ensemble.cell, simulate(ensemble, 32)).f_std[0], 2);
    sum += variance;
    squares += variance * variance;
  }
  const double mean = sum / seeds, sem = std::sqrt((squares / seeds - mean * mean) / seeds);
  EXPECT_NEAR(mean, exact, limit * sem);
  EXPECT_LT(limit * sem, 0.005 * exact) << "the usual formula is 2% too high";
}

/// The mean over every way to give each rate of each node one of two factors.
Exact mean_over_two_points(const Market& homogeneous, double eta) {
  const std::size_t bits = 3 * homogeneous.nodes.size();
  Exact mean{Numbers(reference::times.size()), Numbers(reference::times.size())};
  for (unsigned draw = 0; draw < 1U << bits; ++draw) {
    Market market = homogeneous;
    unsigned rest = draw;
    for (Rates& node : market.nodes) {
      for (double* rate : {&node.p, &node.q, &node.r}) {
        *rate *= 1 + (rest % 2 == 0 ? eta : -eta) / std::sqrt(3.0);
        rest /= 2;
      }
    }
    const Exact exact = master_equation(market, usual_times());
    for (std::size_t i = 0; i < exact.f.size(); ++i) {
      mean.f[i] += exact.f[i] / (1U << bits);
      mean.I[i] += exact.I[i] / (1U << bits);
    }
  }
  return mean;
}

// The complete network has one method for eta up to 1, and another for more or for long tails.
TEST(Engines, AgreeWithTheMasterEquationUnderHeterogeneity) {
  for (const auto& [type, eta] :
       {std::pair{Type::complete, 0.95}, {Type::complete, 1.2}, {Type::star, 1.2}}) {
    for (const double r_nl : {0.0, 0.2}) {
      const Rates rates{0.02, 0.2, 0.03, r_nl};
      const Ensemble ensemble =
          make_ensemble({type}, 3, rates, usual_times(), {eta, Distribution::two_point});
      SCOPED_TRACE(describe(ensemble.cell));
      const Estimates estimates = estimate(ensemble.cell, simulate(ensemble, 400'000));
      const Market market(graph_of(type, 3), rates);
      EXPECT_LT(misfit(ensemble.cell, estimates, mean_over_two_points(market, eta)), limit);
      EXPECT_GT(misfit(ensemble.cell, estimates, mean_over_two_points(market, eta - 0.1)), limit);
    }
  }
}

TEST(Engines, OfTheCompleteNetworkAgreeWithTheMasterEquationOfCounts) {
  const Rates rates{0.01, 0.15, 0.01, 0.2};
  const Exact exact = master_equation_of_counts(30, rates, usual_times());
  const Exact wrong =
      master_equation_of_counts(30, with_wrong(&Rates::r_nl, rates, 1.1), usual_times());
  // Heterogeneity too slight to matter brings each method into play.
  for (const Heterogeneity& spread : {Heterogeneity{}, {1e-6}, {1e-6, Distribution::lognormal}}) {
    const Ensemble ensemble = make_ensemble({Type::complete}, 30, rates, usual_times(), spread);
    SCOPED_TRACE(cell_key(ensemble.cell));
    const Estimates estimates = estimate(ensemble.cell, simulate(ensemble, 100'000));
    EXPECT_LT(misfit(ensemble.cell, estimates, exact), limit);
    EXPECT_GT(misfit(ensemble.cell, estimates, wrong), limit);
  }
}

TEST(Engines, AgreeWithTheMatchedCurves) {
  std::vector<Heterogeneity> spreads{{1, Distribution::uniform, true, false, false},
                                     {1.5, Distribution::gamma, false, true, false},
                                     {1.5, Distribution::lognormal, false, false, true}};
  for (const Distribution distribution : {Distribution::uniform, Distribution::lognormal,
                                          Distribution::gamma, Distribution::two_point}) {
    spreads.push_back({0.8, distribution});
    spreads.push_back({largest_eta(distribution), distribution});
  }
  const Rates rates{0.01, 0.1, 0.05};
  for (const Limit curve : {Limit::one_sided, Limit::nonspatial}) {
    for (const Heterogeneity& spread : spreads) {
      const Ensemble ensemble =
          make_ensemble({network_of(curve)}, 20'000, rates, usual_times(), spread);
      SCOPED_TRACE(cell_key(ensemble.cell));
      const Estimates estimates = estimate(ensemble.cell, simulate(ensemble, 256));
      const auto misfit_at = [&](double eta) {
        const Heterogeneity assumed{eta, spread.distribution, spread.in_p, spread.in_q,
                                    spread.in_r};
        return misfit(ensemble.cell, estimates,
                      exact_of(limit_curve(curve, rates, assumed, usual_times())));
      };
      EXPECT_LT(misfit_at(spread.eta), limit);
      EXPECT_GT(misfit_at(0.8 * spread.eta), limit);
    }
  }
}

}  // namespace
}  // namespace bassir
