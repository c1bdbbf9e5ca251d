// The exact curves and the proven bounds under a campaign.

#include <gtest/gtest.h>

#include <cmath>

#include "exactness/misfit.hpp"
#include "support/irregular.hpp"
#include "theory/closed_forms.hpp"
#include "theory/curves.hpp"

namespace bassir {
namespace {

using namespace support;

Curve curve_under(const Campaign& campaign, Limit network, const Rates& rates,
                  const std::vector<double>& times, double initial = 0) {
  return limit_curve(network, rates, {}, times, {initial}, named(campaign, ""));
}

/// Plain equations of the limits, by the classical Runge-Kutta method. All times must be whole
/// tenths.
std::vector<double> by_small_steps(const Campaign& campaign, Limit network, const Rates& rates,
                                   const std::vector<double>& times, double initial) {
  // For the ring: the chances to escape advertising, to escape the neighbour, and that it has
  // recovered without passing the product on. Else I and S.
  using State = std::array<double, 3>;
  const bool is_ring = network == Limit::one_sided;
  double p = rates.p, q = rates.q;
  const auto slope = [&](State y) -> State {
    const double pending = (1 - y[0]) * y[1] - y[2];
    if (is_ring) return {-p * y[0], -q * pending, rates.r * pending};
    const double sales = y[1] * (p + q * y[0]);
    return {sales - y[0] * (rates.r + rates.r_nl * (1 - y[0] - y[1])), -sales};
  };
  State y = is_ring ? State{1 - initial, 1} : State{initial, 1 - initial};
  std::vector<double> f;
  for (int step = 0; f.size() < times.size(); ++step) {
    constexpr double h = 0.005;
    const double t = step / 200.0;
    if (t == times[f.size()]) f.push_back(1 - (is_ring ? y[0] * y[1] : y[1]));
    if (campaign.p_factor.contains(t)) p = rates.p * campaign.p_factor.at(t);
    if (campaign.q_factor.contains(t)) q = rates.q * campaign.q_factor.at(t);
    State next = y, k = {};
    for (const auto& [c, b] : {std::pair{0.0, 1}, {0.5, 2}, {0.5, 2}, {1.0, 1}}) {
      for (std::size_t i = 0; i < k.size(); ++i) k[i] = y[i] + c * h * k[i];
      k = slope(k);
      for (std::size_t i = 0; i < k.size(); ++i) next[i] += b * h / 6 * k[i];
    }
    y = next;
  }
  return f;
}

TEST(CampaignCurves, AgreeWithOtherSolversToEightDigits) {
  Irregular any;
  const std::vector<double> times = {0, 2, 10, 21.3, 50};
  int caught = 0;
  for (int trial = 0; trial < 100; ++trial) {
    const Campaign campaign = {any.factors(5, 30), any.factors(trial % 10 == 0 ? 200 : 5, 30)};
    const Rates rates = {any.between(0.001, 0.05), any.between(0.01, 0.5),
                         trial % 3 == 0 ? 0 : any.between(0, 0.3)};
    const double initial = trial % 2 == 0 ? 0 : 0.05;
    SCOPED_TRACE(named(campaign, "").definition());
    const auto expect_near = [](const std::vector<double>& found,
                                const std::vector<double>& known) {
      for (std::size_t i = 0; i < known.size(); ++i) EXPECT_NEAR(found[i], known[i], 1e-8) << i;
    };
    const Rates nonlinear = {rates.p, rates.q, rates.r, 0.2};
    for (const auto& [network, own] : {std::pair{Limit::one_sided, rates},
                                       {Limit::nonspatial, rates},
                                       {Limit::nonspatial, nonlinear}}) {
      const std::vector<double> known = by_small_steps(campaign, network, own, times, initial);
      expect_near(curve_under(campaign, network, own, times, initial).f, known);
      expect_near(adoption_curve(network, own, {}, times, {initial}, named(campaign, "")).f, known);
      const Rates wrong = {own.p, 1.001 * own.q, own.r, own.r_nl};
      caught +=
          curve_under(campaign, network, wrong, times, initial).f[4] > known[4] + 1e-8 ? 1 : 0;
    }
    Market pair(complete_graph(2), rates);
    pair.campaign = campaign;
    const Exact exact = master_equation(pair, times);
    const Curve curve = curve_under(campaign, Limit::pair, rates, times);
    expect_near(curve.f, exact.f);
    expect_near(curve.I, exact.I);
    if (curve.t_half < 1000) expect_near(master_equation(pair, std::array{curve.t_half}).f, {0.5});
  }
  EXPECT_GT(caught, 200);
}

TEST(CampaignCurves, TheTwoSidedRingHasItsKnownValues) {
  const Campaign promotion = {.p_factor = {{10, 5}, {20, 1}}};
  for (const auto& [r, at_20, at_40] :
       {std::array{0.1, 0.555282, 0.710999}, std::array{0.0, 0.607933, 0.882521}}) {
    const Curve curve = curve_under(promotion, Limit::two_sided, {0.01, 0.1, r}, {20, 40});
    EXPECT_NEAR(curve.f[0], at_20, 5e-7);
    EXPECT_NEAR(curve.f[1], at_40, 5e-7);
  }
}

TEST(CampaignCurves, StartLateAndEndForGood) {
  const Rates rates = {0.01, 0.1, 0.1};
  for (const Limit network : {Limit::one_sided, Limit::two_sided, Limit::nonspatial, Limit::pair}) {
    const Curve plain = limit_curve(network, rates, {}, std::array{0x1p-10, 30.0});
    const Curve late =
        curve_under({{{0, 0}, {1e9, 1}}}, network, rates, {1e9, 1e9 + 0x1p-10, 1e9 + 30});
    EXPECT_EQ(late.f[0], 0);
    EXPECT_NEAR(late.f[1] / plain.f[0], 1, 1e-8);
    EXPECT_NEAR(late.f[2], plain.f[1], 1e-8);
    EXPECT_NEAR(late.t_half - 1e9, plain.t_half, 1e-6);
    const Curve ended = curve_under({{{5, 0}}}, network, rates, {1e4, 1e15});
    EXPECT_NEAR(ended.f[0], ended.f[1], 1e-8);
    EXPECT_EQ(ended.t_half, INFINITY);
    const Curve pulse =
        curve_under({{{0, 0}, {8, 0x1p44}, {8 + 0x1p-40, 0}}}, network, rates, {38});
    const double won = external_curve(0.01, 0, 16);
    EXPECT_NEAR(pulse.f[0], limit_curve(network, {0, 0.1, 0.1}, {}, std::array{30.0}, {won}).f[0],
                1e-8);
  }
}

TEST(CampaignCurves, HoldWhereLittleIsLeftOfSOrI) {
  const Curve saturated =
      curve_under({{}, {{1e-6, 1e6}, {0.1, 7}}}, Limit::one_sided, {5, 8000, 2000}, {0.1, 0.5});
  EXPECT_LT(saturated.S[1], saturated.S[0]);
  EXPECT_LT(saturated.S[0], 1e-6);
  const Curve idle =
      curve_under({{{0.01, 0}}, {{0, 0}, {35, 1}}}, Limit::nonspatial, {1e-3, 0.1, 4}, {300});
  EXPECT_NEAR(idle.f[0] / external_curve(1e-3, 0, 0.01), 1, 1e-8);
}

TEST(CampaignCurves, ASecondWaveIsRightOrUnknown) {
  const Rates rates = {0, 0.6, 0.2};
  int known = 0;
  for (double pause = 20; pause < 300; pause += 20) {
    const Campaign lockdown = {.q_factor = {{5, 0}, {5 + pause, 1}}};
    const std::vector<double> times = {5 + pause * 1.5 + 8};
    const double f =
        adoption_curve(Limit::nonspatial, rates, {}, times, {0.001}, named(lockdown, "")).f[0];
    if (std::isnan(f)) continue;
    ++known;
    EXPECT_NEAR(f, by_small_steps(lockdown, Limit::nonspatial, rates, times, 0.001)[0], 1e-6)
        << pause;
  }
  EXPECT_GE(known, 4);
}

TEST(CampaignCurves, BoundEachNodeWhereTheProofsHold) {
  Irregular any;
  int beyond_wrong_ones = 0;
  for (int trial = 0; trial < 150; ++trial) {
    const Graph graph = any.graph(2 + trial % 4, any.between(0.3, 1), true, true);
    const Rates rates = {any.between(0.005, 0.1), any.between(0.02, 1),
                         trial % 2 == 0 ? 0 : any.between(0, 0.5)};
    Market market(graph, rates);
    market.campaign.p_factor = any.factors(4, 30);
    if (rates.r == 0) market.campaign.q_factor = any.factors(4, 30);
    const std::vector<double> times = {1, 8, 20, 50};
    const auto bound = [&](Limit network, double factor) {
      return curve_under(market.campaign, network, {rates.p, factor * rates.q, rates.r}, times).f;
    };
    const auto low = bound(Limit::pair, 1), high = bound(Limit::nonspatial, 1);
    const auto wrong_low = bound(Limit::pair, 1.05);
    const std::vector<double> f = master_equation(market, times).nodes;
    std::vector<float> k;
    in_strengths(graph, k);
    for (std::size_t at = 0; at < f.size(); ++at) {
      const std::size_t i = at % times.size();
      EXPECT_LE(f[at], high[i] + 1e-9);
      if (k[at / times.size()] == 0) continue;
      EXPECT_GE(f[at], low[i] - 1e-9);
      beyond_wrong_ones += f[at] < wrong_low[i] - 1e-9 ? 1 : 0;
    }
  }
  EXPECT_GT(beyond_wrong_ones, 100);
}

}  // namespace
}  // namespace bassir
