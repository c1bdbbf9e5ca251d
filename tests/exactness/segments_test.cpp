// The curves of mixtures, and how segments are placed.

#include <gtest/gtest.h>

#include <cmath>
#include <numeric>

#include "engine/segment_map.hpp"
#include "exactness/misfit.hpp"
#include "theory/curves.hpp"
#include "verdict/student.hpp"

namespace bassir {
namespace {

using namespace support;

const Population three = {
    {{"eager", 0.1, 8, 0, 0.5}, {"social", 0.6, 0, 1.5, 2}, {"loyal", {}, 0.5, 1, 0}}};
const Campaign promotion = {{{0, 3}, {8, 0}, {30, 1}}, {{5, 0}, {12, 4}, {20, 0.5}}};

TEST(Mixtures, AreTheCurvesOfLargeNetworks) {
  for (const auto& [type, curve] : {std::pair{NetworkType::ring_one_sided, Limit::one_sided},
                                    std::pair{NetworkType::complete, Limit::nonspatial}}) {
    for (const bool is_plain : {true, false}) {
      Ensemble ensemble =
          under(three, make_ensemble({type}, 40'000, {0.01, 0.1, 0.05}, {10, 25, 60}));
      Cell& cell = ensemble.cell;
      if (!is_plain) {
        cell.heterogeneity = {1, Distribution::gamma};
        cell.coupling = Coupling::alike;
        cell.initial = 800;
        cell.campaign = named(promotion, "promotion");
      }
      const Estimates estimates = estimate(cell, simulate(ensemble, 96));
      const Bounds bounds = *bounds_of({&cell, 1})[0];
      EXPECT_LT(
          misfit(cell, estimates,
                 {curve == Limit::one_sided ? bounds.f_lower_matched : bounds.f_upper_matched, {}}),
          limit);
      for (const double r : {0.05, 0.055}) {
        const Curve exact = limit_curve(curve, {0.01, 0.1, r}, cell.heterogeneity, cell.times,
                                        {cell.initial_fraction(), cell.coupling}, cell.campaign,
                                        mixture_of(cell.population.content()));
        EXPECT_EQ(misfit(cell, estimates, {exact.f, exact.I}) < limit, r == 0.05) << describe(cell);
      }
    }
  }
}

// Two values of each rate are also eight segments, which the equations take in another way.
TEST(Mixtures, OfIndependentFactorsAreTheCurvesOfTwoPointHeterogeneity) {
  const std::vector<double> times = log_spaced(1e-3, 2000, 25);
  for (const double eta : {0.9, std::numbers::sqrt3}) {
    Mixture mixture;
    const auto factor = [&](std::uint32_t is_high) {
      return std::max(0.0, 1 + (is_high != 0 ? eta : -eta) / std::numbers::sqrt3);
    };
    for (std::uint32_t n = 0; n < 8; ++n)
      mixture.push_back({0.125, {factor(n & 1U), factor(n & 2U), factor(n & 4U)}});
    for (const Limit curve : {Limit::one_sided, Limit::nonspatial, Limit::pair}) {
      for (const Rates rates : {Rates{0.01, 0.1, 0.1}, Rates{1e-6, 2, 0.3}, Rates{0.5, 0.01, 5}}) {
        for (const Named<Timetable>& campaign : {Named<Timetable>(), named(promotion, "")}) {
          const CurveOptions options = {campaign.parts ? 0.03 : 0};
          const Curve one = limit_curve(curve, rates, {}, times, options, campaign, mixture);
          const Curve other =
              limit_curve(curve, rates, {eta, Distribution::two_point}, times, options, campaign);
          for (std::size_t n = 0; n < times.size(); ++n) {
            EXPECT_NEAR(one.f[n], other.f[n], 1e-7 * other.f[n]) << rates.p << ' ' << times[n];
            EXPECT_NEAR(one.I[n], other.I[n], 1e-7 * other.f[n]) << rates.p << ' ' << times[n];
          }
          EXPECT_NEAR(1 / one.t_half, 1 / other.t_half, 1e-6 / other.t_half + 1e-6) << rates.p;
        }
      }
    }
  }
}

TEST(Mixtures, OfAPairFollowTheMasterEquation) {
  const Mixture mixture = mixture_of(named(three, "").content());
  const Rates rates = {0.02, 0.3, 0.1};
  const std::vector<double> times = {3, 14, 50};
  const Curve curve = limit_curve(Limit::pair, rates, {}, times, {}, named(promotion, ""), mixture);
  std::vector<double> f(times.size());
  for (const MixturePart& one : mixture) {
    for (const MixturePart& other : mixture) {
      Market pair(complete_graph(2), rates);
      pair.nodes = {scaled(rates, one.factors), scaled(rates, other.factors)};
      pair.campaign = promotion;
      const Exact exact = master_equation(pair, times);
      for (std::size_t n = 0; n < f.size(); ++n) f[n] += one.share * other.share * exact.f[n];
    }
  }
  for (std::size_t n = 0; n < f.size(); ++n) EXPECT_NEAR(curve.f[n], f[n], 1e-9);
}

TEST(Segments, HaveTheirSharesExactlyAndAnyNodeAsLikely) {
  Population many;
  for (int n = 1; n <= 64; ++n) many.segments.push_back({std::to_string(n), n / 2080.0});
  for (const Sampling sampling : {Sampling::independent, Sampling::stratified}) {
    Ensemble ensemble = under(many, make_ensemble({NetworkType::ring}, 4160, {0.01}, {1}));
    ensemble.cell.sampling = sampling;
    SegmentMap map(chosen_instruction_set(), nullptr);
    // The mean segment is 42, with a deviation of 15.2.
    constexpr std::size_t blocks = 64, replicas = blocks * block_size;
    std::vector<double> means(ensemble.cell.M);
    for (std::size_t block = 0; block < blocks; ++block) {
      const std::uint8_t* segments = map.of(ensemble, block);
      std::vector<std::vector<std::uint32_t>> sizes(block_size, std::vector<std::uint32_t>(64));
      for (std::size_t at = 0; at < means.size() * block_size; ++at) {
        ++sizes[at % block_size].at(segments[at]);
        means[at / block_size] += segments[at] / double{replicas};
      }
      for (const auto& of_lane : sizes) ASSERT_EQ(of_lane, ensemble.cell.segment_nodes);
    }
    const double most =
        StudentThresholds(0.001 / 4160).at(replicas - 1) * 15.2 / std::sqrt(replicas);
    for (const double mean : means) ASSERT_NEAR(mean, 42, most);
  }
}

// Advertising wins them over at once, so they act as the initial adopters do.
TEST(Segments, ByDegreeAreTheHubsOfEachDraw) {
  const Ensemble plain =
      make_ensemble({.type = NetworkType::erdos_renyi, .mean_degree = 3}, 200, {1e5, 0.5, 1}, {5});
  Ensemble seeded = plain;
  seeded.cell.rates.p = 0;
  seeded.cell.initial = 10;
  seeded.cell.seeding = Seeding::degree;
  const Ensemble hubs =
      under(Population{{{"hubs", 0.05}, {"rest", {}, 0}}, Placement::degree}, plain);
  ASSERT_TRUE(hubs.cell.network_redrawn);
  EXPECT_NEAR(estimate_f(hubs.cell, simulate(hubs, 320)).mean[0],
              estimate_f(seeded.cell, simulate(seeded, 320)).mean[0], 1e-4);
}

TEST(Causes, WithEqualRatesAreTheIntegralOfPTimesS) {
  for (const NetworkType type : {NetworkType::lattice, NetworkType::complete}) {
    Ensemble ensemble = make_ensemble({type}, 2500, {0.01, 0.1, 0.1}, evenly_spaced(0, 60, 121));
    ensemble.cell.causes = true;
    const Tally tally = simulate(ensemble, 1024);
    const MeanCurve f = estimate_f(ensemble.cell, tally);
    const double S =
        0.5 * (120 - std::accumulate(f.mean.begin(), f.mean.end(), -f.mean.back() / 2));
    const auto found = causes_observer.estimate(ensemble.cell, tally);
    const double most = limit * (found[1].back() + 0.01 * 60 * f.sem.back());
    EXPECT_NEAR(found[0].back(), 0.01 * S, most);
    EXPECT_GT(std::abs(found[0].back() - 0.0102 * S), most);
  }
}

}  // namespace
}  // namespace bassir
