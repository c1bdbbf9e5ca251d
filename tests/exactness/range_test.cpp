// Cells from all over the range of rates and times that is accepted, on every engine.
#include <fmt/format.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <random>
#include <set>

#include "engine/clocks.hpp"
#include "engine/method.hpp"
#include "exactness/misfit.hpp"

namespace bassir {
namespace {

using namespace support;

/// Standard errors. Chance passes it in under 1% of seeds, over this file's 4000 comparisons.
constexpr double range_limit = 4.8;

class Range : public testing::Test {
 protected:
  double uniform() { return static_cast<double>(random_()) * 0x1p-32; }
  bool one_in(std::uint32_t n) { return random_() % n == 0; }
  double between(double low, double high) { return low * std::pow(high / low, uniform()); }
  double near(double value) {
    return std::clamp(value * between(0.25, 4), smallest_scale, largest_scale);
  }
  std::uint32_t any_size() { return 3 + random_() % 6; }

  /// Takes the distributions in turn.
  Heterogeneity any_spread(int turn, double most_eta) {
    const auto distribution = static_cast<Distribution>(turn % 4);
    const double largest = std::min(most_eta, largest_eta(distribution));
    return {one_in(6) ? 0 : largest * uniform(), distribution, !one_in(4), !one_in(4), !one_in(4)};
  }

  /// Rates on up to three scales, so that some compete and others are worlds apart. The times are
  /// those of the rates.
  Ensemble any_complete_cell(int turn) {
    const std::array scales = {between(1e-15, 1e15), between(1e-15, 1e15), between(1e-15, 1e15)};
    const auto any_rate = [&] { return near(scales.at(random_() % 3)); };
    Rates rates = {any_rate(), any_rate(), one_in(6) ? 0 : any_rate(), one_in(2) ? 0 : any_rate()};
    if (!one_in(3)) rates.p = near(*std::min_element(scales.begin(), scales.end()));
    std::vector times = {near(0.1 / rates.p), near(1 / rates.p), near(1 / any_rate())};
    std::sort(times.begin(), times.end());
    times.erase(std::unique(times.begin(), times.end()), times.end());
    return make_ensemble({NetworkType::complete}, any_size(), rates, times, any_spread(turn, 5));
  }

 private:
  std::mt19937 random_{1};
};

Ensemble with_listed_links(const Ensemble& complete) {
  const Cell& cell = complete.cell;
  return make_ensemble(given_network(complete_graph(cell.M)), cell.M, cell.rates, cell.times,
                       cell.heterogeneity);
}

std::string name_of(const Ensemble& ensemble) {
  const Cell& cell = ensemble.cell;
  return fmt::format("{}, {}, to t = {:g}", describe(cell),
                     distribution_names.at(static_cast<int>(cell.heterogeneity.distribution)),
                     cell.times.back());
}

/// The largest distance between the means of f, I and R of two cells, in standard errors.
double distance_between(const Ensemble& one, Ensemble other, std::uint64_t replicas) {
  other.seed = one.seed.value + 1;
  const Estimates a = estimate(one.cell, simulate(one, replicas));
  const Estimates b = estimate(other.cell, simulate(other, replicas));
  double worst = 0;
  for (const MeanCurve Estimates::*member : {&Estimates::f, &Estimates::I, &Estimates::R}) {
    const MeanCurve &x = a.*member, &y = b.*member;
    for (std::size_t i = 0; i < x.mean.size(); ++i) {
      // One replica more or less, for events so rare that a sample may lack them.
      const double sem = std::hypot(x.sem[i], y.sem[i], 1 / static_cast<double>(replicas));
      worst = std::max(worst, std::abs(x.mean[i] - y.mean[i]) / sem);
    }
  }
  return worst;
}

Ensemble with_rate_times(Ensemble ensemble, double Rates::*rate, double factor) {
  ensemble.cell.rates.*rate *= factor;
  return ensemble;
}

/// The same cell with p slower by `factor`, at the same p t.
Ensemble with_slower_p(Ensemble ensemble, double factor) {
  for (double& time : ensemble.cell.times) time *= factor;
  return with_rate_times(ensemble, &Rates::p, 1 / factor);
}

// A power of two changes no rounding, so the bits must be the same.
TEST_F(Range, TheUnitOfTimeDoesNotMatter) {
  for (int turn = 0; turn < 300; ++turn) {
    const Ensemble complete = any_complete_cell(turn);
    const auto& [p, q, r, r_nl] = complete.cell.rates;
    const std::vector<double>& times = complete.cell.times;
    const double most = std::max({p, q, r, r_nl, 1 / times.front()});
    const double least = std::min({p, q, r > 0 ? r : p, r_nl > 0 ? r_nl : p, 1 / times.back()});
    const double unit = std::exp2(std::trunc(std::log2(between(1e-15 / least, 1e15 / most))));
    for (const Ensemble& ensemble : {complete, with_listed_links(complete)}) {
      Ensemble scaled = ensemble;
      scaled.cell.rates = {p * unit, q * unit, r * unit, r_nl * unit};
      for (double& time : scaled.cell.times) time /= unit;
      EXPECT_TRUE(simulate(scaled, 64) == simulate(ensemble, 64)) << name_of(ensemble);
    }
  }
}

TEST_F(Range, TheCompleteNetworkAgreesWithItsLinksListed) {
  std::set<Method> methods;
  for (int turn = 0; turn < 300; ++turn) {
    const Ensemble complete = any_complete_cell(turn), listed = with_listed_links(complete);
    EXPECT_LT(distance_between(complete, listed, 4000), range_limit) << name_of(complete);
    methods.insert({method_of(complete), method_of(listed)});
  }
  EXPECT_EQ(methods.size(), 5);
  const Ensemble rare = make_ensemble({NetworkType::complete}, 8, {1e-9, 2, 1}, {1e8});
  EXPECT_GT(distance_between(rare, with_rate_times(with_listed_links(rare), &Rates::q, 1.5), 4000),
            range_limit);
}

TEST_F(Range, RareAdvertisingHasALimit) {
  for (int turn = 0; turn < 80; ++turn) {
    const double scale = between(1e-3, 1e15);
    const Rates rates = {scale * 1e-5, near(scale), near(scale), one_in(2) ? 0 : near(scale)};
    // Wider spreads have recoveries so slow that the limit is still far off.
    const Ensemble complete = make_ensemble({NetworkType::complete}, any_size(), rates,
                                            {0.2 / rates.p}, any_spread(turn, 0.9));
    const double factor = one_in(4) ? rates.p / 1e-15 : between(1, rates.p / 1e-15);
    for (const Ensemble& ensemble : {complete, with_listed_links(complete)}) {
      const Ensemble rare = with_slower_p(ensemble, factor);
      EXPECT_LT(distance_between(ensemble, rare, 6000), range_limit) << name_of(rare);
    }
  }
}

// At p = 1e-6 the master equation is within 1e-6 of the limit.
TEST_F(Range, RareAdvertisingAgreesWithTheMasterEquation) {
  const auto expect_limit = [](const Ensemble& ensemble, double f) {
    const Cell& cell = ensemble.cell;
    Exact exact = master_equation_of_counts(cell.M, cell.rates, cell.times);
    exact = {exact.f, {}};
    EXPECT_NEAR(exact.f[0], f, 0.00005);
    for (const double factor : {1e3, 1e9}) {
      EXPECT_LT(misfit(with_slower_p(ensemble, factor), 40'000, exact), range_limit) << factor;
    }
    const Ensemble wrong = with_rate_times(with_slower_p(ensemble, 1e3), &Rates::q, 1.1);
    EXPECT_GT(misfit(wrong, 40'000, exact), range_limit);
  };
  expect_limit(make_ensemble({NetworkType::complete}, 10, {1e-6, 2, 1}, {1e5},
                             {0.001, Distribution::lognormal}),
               0.3690);
  expect_limit(make_ensemble(given_network(complete_graph(10)), 10, {1e-6, 2, 0.3, 3}, {1e5}),
               0.4751);
}

// At t = 1e8 single precision moves in steps of 8, so nearly every delay of about 1 would vanish.
TEST_F(Range, ALateFrontTravelsAtItsSpeed) {
  constexpr std::uint32_t M = 20'000;
  constexpr double start = 1e8;
  Ensemble ring = make_ensemble({NetworkType::ring_one_sided}, M, {1, 1}, {start + M / 2.0});
  const Topology topology(ring, 0);
  Clocks clocks(ring, InstructionSet::scalar, never);
  Buffer<float> storage;
  clocks.start(topology, {0, 1}, storage);
  clocks.draw_up_to(M, 0, nullptr);
  ring.cell.rates.p = *std::min_element(clocks.arrays().T, clocks.arrays().T + M) / start;
  // The front is a Poisson process, and has had the time for half of the ring.
  EXPECT_NEAR(static_cast<double>(simulate(ring, 1)[curve_sums::adopted][0]), M / 2.0,
              range_limit * std::sqrt(M / 2.0));
}

TEST_F(Range, WeightsAndTablesHaveTheLimitToo) {
  const Graph graph = {
      5, true, {{0, 1}, {1, 0}, {1, 2}, {0, 2}, {2, 3}, {4, 3}, {3, 4}}, {1, 2, 3, 1, 1, 5, 2}};
  NodeRates own = {{1e-4F, 0, 2e-4F, 0, 1e-4F}, {1, 2, 3, 1, 2}, {1, 0.2F, 0.5F, 1, 0.3F}};
  const Rates rates = {.r_nl = 2};
  const Exact exact = {master_equation({graph, rates, own}, std::vector{3e3}).f, {}};
  for (float& p : own.p) p *= 1e-10F;
  const Ensemble rare = make_ensemble(given_network(graph, own), 5, rates, {3e13});
  EXPECT_LT(misfit(rare, 100'000, exact), range_limit);
  EXPECT_GT(misfit(with_rate_times(rare, &Rates::r_nl, 0.1), 100'000, exact), range_limit);
}

// The cells of stream version 1 must stay with its methods, or they would lose their bits.
TEST_F(Range, OnlyCellsThatRoundingCouldBiasChangeTheirMethod) {
  using enum NetworkType;
  const auto method = [](NetworkType type, double M, Rates rates, double t, double eta = 0) {
    return method_of(make_ensemble({type}, static_cast<std::uint32_t>(M), rates, {t},
                                   {eta, Distribution::gamma}));
  };
  EXPECT_EQ(method(complete, 1e6, {0.01, 0.1, 0.001, 0.04}, 300), Method::chain);
  EXPECT_EQ(method(complete, 10, {1e-15, 2, 0.3, 3}, 1e14), Method::chain);
  EXPECT_EQ(method(complete, 1e6, {0.01, 0.1, 0.1, 0.1}, 1e15, 1), Method::thresholds);
  EXPECT_EQ(method(complete, 1e6, {0.01, 0.1, 0.1}, 1e4, 5), Method::thresholds);
  EXPECT_EQ(method(complete, 10, {1e-5, 2, 1}, 1e5, 0.5), Method::thresholds);
  EXPECT_EQ(method(complete, 10, {1e-15, 2}, 1e14, 0.5), Method::thresholds);
  EXPECT_EQ(method(lattice, 1e6, {1e-15, 1, 1}, 1e14), Method::listed);
  EXPECT_EQ(method(lattice, 1e6, {1e-5, 1, 1, 1}, 1e15), Method::listed);
  EXPECT_EQ(method(ring, 1e8, {1e-9, 1}, 3e4), Method::listed);

  EXPECT_EQ(method(complete, 10, {1e-8, 2, 1}, 1e7, 0.5), Method::direct);
  EXPECT_EQ(method(ring, 3, {1e-6, 1, 0.3, 3}, 6e5), Method::fine_events);
  // Each step is a recovery with a chance below 2^-25, and the first one starts a wave.
  EXPECT_EQ(method(complete, 1e6, {1, 0, 4e-8, 1}, 0.5), Method::direct);
  // One adopter wins over all, and p t is below the smallest variate of 32 bits.
  EXPECT_EQ(method(complete, 1e6, {1e-13, 1}, 1e3, 0.5), Method::direct);
  EXPECT_EQ(method(star, 1e6, {1e-13, 1}, 1e3), Method::fine_events);
}

}  // namespace
}  // namespace bassir
