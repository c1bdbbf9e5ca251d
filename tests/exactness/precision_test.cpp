// Where single-precision clocks would show a bias. Each case prints its means over the exact
// values. BASSIR_TEST_EFFORT=N multiplies the replicas by N.
#include <fmt/format.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>

#include "engine/events.hpp"
#include "engine/method.hpp"
#include "exactness/misfit.hpp"
#include "network/spec.hpp"
#include "text/number.hpp"
#include "theory/curves.hpp"

namespace bassir {
namespace {

using namespace support;
using Numbers = std::vector<double>;
using Type = NetworkType;

std::uint64_t effort() {
  const char* text = std::getenv("BASSIR_TEST_EFFORT");
  return text == nullptr ? 1 : parse_unsigned(text).value_or(1);
}

/// `exact_at` solves the model at given rates. It must fit the cell's, and not those with `rate`
/// multiplied by `wrong_by`.
template <class Solver>
void expect_no_bias(const Ensemble& ensemble, std::uint64_t replicas, Solver exact_at,
                    double Rates::*rate, double wrong_by) {
  const Cell& cell = ensemble.cell;
  const Estimates estimates = estimate(cell, simulate(ensemble, replicas * effort()));
  const Exact exact = exact_at(cell.rates);
  fmt::print("{}, {} replicas\n", describe(cell), estimates.replicas);
  for (std::size_t i = 0; i < exact.f.size(); ++i) {
    fmt::print("  t = {:<8g} f = {:<10.4g} mean / f = {:.5f} +- {:.5f}\n", cell.times[i],
               exact.f[i], estimates.f.mean[i] / exact.f[i], estimates.f.sem[i] / exact.f[i]);
  }
  EXPECT_LT(misfit(cell, estimates, exact), limit);
  Rates wrong = cell.rates;
  wrong.*rate *= wrong_by;
  EXPECT_GT(misfit(cell, estimates, exact_at(wrong)), limit);
}

auto limit_solver(Limit curve, const Ensemble& ensemble) {
  return [curve, cell = ensemble.cell](const Rates& rates) {
    return Exact{limit_curve(curve, rates, cell.heterogeneity, cell.times).f, {}};
  };
}

// A uniform variate of 24 bits could not tell p t = 1e-8 from 0 or 6e-8.
TEST(Precision, FirstAdoptionsAmongMillions) {
  const Numbers times{1, 10, 100, 1000};
  const Ensemble ring = make_ensemble({Type::ring_one_sided}, 1'000'000, {1e-8}, times);
  expect_no_bias(ring, 1024, limit_solver(Limit::external, ring), &Rates::p, 1.1);

  for (const std::uint32_t M : {1'000'000, 100'000'000}) {
    const Ensemble complete = make_ensemble({Type::complete}, M, {0.01 / M, 0.002, 0.001}, times);
    expect_no_bias(complete, 200'000, limit_solver(Limit::nonspatial, complete), &Rates::p, 1.01);
  }
}

// Near t = 1e6 a single-precision time moves in steps of 0.06, beside delays of about 1.
TEST(Precision, WordOfMouthAMillionTimesFasterThanAdvertising) {
  const Ensemble sweeping =
      make_ensemble({Type::ring_one_sided}, 50'000, {1e-6, 1}, {500, 1000, 2000});
  expect_no_bias(sweeping, 4096, limit_solver(Limit::one_sided, sweeping), &Rates::q, 1.05);

  const Ensemble stalling = make_ensemble({Type::ring}, 10'000, {1e-6, 1, 1}, {1e5, 5e5, 1e6});
  expect_no_bias(stalling, 4096, limit_solver(Limit::two_sided, stalling), &Rates::q, 1.02);

  const Numbers times{2e5, 6e5};
  for (const Type type : {Type::ring, Type::complete}) {
    const auto triangle = [&](const Rates& rates) {
      Exact exact = master_equation_of_counts(3, rates, times);
      exact.I.clear();  // about 1e-6, which is too few nodes to compare
      return exact;
    };
    expect_no_bias(make_ensemble({type}, 3, {1e-6, 1, 0.3, 3}, times), 1'000'000, triangle,
                   &Rates::r_nl, 1.5);
  }
}

/// How much f gains from times in single precision, on the same clocks, and the error of that.
std::pair<double, double> effect_of_rounding(const Ensemble& ensemble, std::uint32_t replicas) {
  const Topology topology(ensemble, 0);
  const auto end = static_cast<float>(ensemble.cell.times.back());
  Clocks clocks(ensemble, chosen_instruction_set(), end);
  Buffer<float> storage;
  const auto f = [&](auto events, std::uint32_t replica) {
    clocks.start(topology, {replica, 1}, storage);
    events.solve(topology, clocks);
    const float* T = clocks.arrays().T;
    const std::uint32_t M = ensemble.cell.M;
    return static_cast<double>(M - std::count(T, T + M, end)) / M;
  };
  double sum = 0, squares = 0;
  for (std::uint32_t replica = 0; replica < replicas; ++replica) {
    const double gain = f(Events<float>(ensemble, nullptr), replica) -
                        f(Events<FineTime>(ensemble, nullptr), replica);
    sum += gain;
    squares += gain * gain;
  }
  const double mean = sum / replicas;
  return {mean, std::sqrt((squares / replicas - mean * mean) / (replicas - 1))};
}

TEST(Precision, TimesBecomeFineBeforeRoundingMatters) {
  Graph cliques = {10'000, false, {}, {}};
  for (std::uint32_t j = 0; j < cliques.M; ++j) {
    for (std::uint32_t i = j / 10 * 10; i < j; ++i) cliques.edges.push_back({i, j});
  }
  for (const double t : {1e5, 1e6, 1e7}) {
    const Ensemble ensemble =
        make_ensemble(given_network(cliques), cliques.M, {0.1 / t, 2, 0.3, 3}, {t});
    const auto [gain, sem] = effect_of_rounding(ensemble, 200 * effort());
    fmt::print("t = {:g}: rounding moves f by {:.2g} +- {:.2g}\n", t, gain, sem);
    EXPECT_EQ(method_of(ensemble), t == 1e5 ? Method::listed : Method::fine_events);
    EXPECT_TRUE(t > 1e5 || std::abs(gain) < 1e-5 + limit * sem);
    EXPECT_TRUE(t < 1e7 || std::abs(gain) > 1e-5 + limit * sem);
  }
}

// One link in 200 must fire, so any excess of very short delays would show.
TEST(Precision, DegreeTwoHundred) {
  const Numbers times{5, 20, 40};
  const Rates rates{0.01, 0.1, 0.05};
  Ensemble listed = make_ensemble(given_network(complete_graph(201)), 201, rates, times);
  listed.cell.label = "complete, with its links listed";
  expect_no_bias(
      listed, 20'000, [&](const Rates& at) { return master_equation_of_counts(201, at, times); },
      &Rates::q, 1.02);

  const Graph star = generate({Type::star}, 201, 1, 0);
  expect_no_bias(
      make_ensemble({Type::star}, 201, rates, times), 500'000,
      [&](const Rates& at) {
        return message_passing({star, at}, times);
      },
      &Rates::q, 1.05);
}

}  // namespace
}  // namespace bassir
