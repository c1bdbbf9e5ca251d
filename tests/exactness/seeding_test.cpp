// The best and the named initial adopters, against the master equation and the engines.

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <gtest/gtest.h>

#include <bit>
#include <cmath>
#include <set>

#include "exactness/combination.hpp"
#include "exactness/misfit.hpp"
#include "model/parameters.hpp"
#include "seeding/backward.hpp"
#include "seeding/best.hpp"
#include "seeding/cover.hpp"
#include "stats/shift.hpp"
#include "verdict/student.hpp"

namespace bassir {
namespace {

using namespace support;

std::unique_ptr<Topology> topology_for(const Ensemble& ensemble) {
  if (ensemble.network.type == NetworkType::complete) return nullptr;
  return std::make_unique<Topology>(ensemble, 0);
}

Ensemble seeking_best(Ensemble ensemble, std::uint32_t count, double deadline) {
  ensemble.cell.initial = count;
  ensemble.cell.seeding = Seeding::best;
  ensemble.cell.deadline = deadline;
  finish_ensemble(ensemble);
  return ensemble;
}

Ensemble naming(const std::vector<std::uint32_t>& nodes, Ensemble ensemble) {
  Adopters adopters;
  for (const std::uint32_t node : nodes) adopters.labels.push_back(std::to_string(node));
  ensemble.cell.adopters = named(adopters, "named");
  finish_ensemble(ensemble);
  return ensemble;
}

BestNodes best_of(const Ensemble& ensemble, const SearchOptions& options = {}) {
  SearchState state;
  return find_best(ensemble, topology_for(ensemble).get(), options, state).best;
}

/// Calls `visit` with each sample, as the nodes' numbers.
template <class Visit>
void each_backward_sample(const Ensemble& ensemble, int samples, const Visit& visit) {
  const auto topology = topology_for(ensemble);
  const BackwardModel model(ensemble, topology.get(), chosen_instruction_set(), nullptr);
  BackwardSampler sampler(model);
  sampler.start(0);
  const std::vector<std::uint32_t> numbers = node_numbers(ensemble.network, ensemble.cell.M);
  std::vector<std::uint32_t> found;
  for (int n = 0; n < samples; ++n) {
    found.clear();
    for (const std::uint32_t node : sampler.sample(sampler.random_node()))
      found.push_back(numbers[node]);
    visit(found);
  }
}

std::uint32_t bits_of(const std::vector<std::uint32_t>& nodes) {
  std::uint32_t bits = 0;
  for (const std::uint32_t node : nodes) bits |= 1U << node;
  return bits;
}

TEST(Seeding, TheBackwardGainOfEachSetFollowsTheMasterEquation) {
  constexpr int cells = 150, samples = 40'000;
  const double most = StudentThresholds(0.01 / (cells * 15)).at(samples);
  Irregular any;
  int caught = 0, refused = 0, under_q = 0;
  for (int n = 0; n < cells; ++n) {
    Combination combination(any);
    // With the early one, links fire rarely, and are sampled in another way.
    const std::array deadline = {n % 3 == 0 ? 1.5 : 15.0};
    Cell& cell = combination.ensemble.cell;
    if (n % 2 == 0 && cell.changes_q() && !cell.own_rates) cell.rates.r = 0;
    if (cell.rates.r_nl > 0 || (cell.changes_q() && cell.mean_rates().r > 0)) {
      EXPECT_THROW(seeking_best(combination.ensemble, 1, deadline[0]), KeyError);
      ++refused;
      continue;
    }
    under_q += cell.changes_q() ? 1 : 0;
    std::vector<double> met(std::size_t{1} << cell.M);
    each_backward_sample(seeking_best(combination.ensemble, 1, deadline[0]), samples,
                         [&](const auto& nodes) {
                           const std::uint32_t bits = bits_of(nodes);
                           for (std::size_t set = 0; set < met.size(); ++set)
                             met[set] += (set & bits) != 0 ? 1.0 / samples : 0;
                         });
    const auto errors = [&](std::uint32_t set, double wrong) {
      combination.start = 0;
      const double without = combination.exact(deadline, wrong).f[0];
      combination.start = set;
      const double gain = combination.exact(deadline, wrong).f[0] - without;
      return std::abs(met[set] - gain) / std::sqrt((gain * (1 - gain) + 10.0 / samples) / samples);
    };
    for (std::uint32_t set = 1; set < met.size(); ++set)
      EXPECT_LT(errors(set, 1), most) << n << ": " << set << " in " << describe(cell);
    caught += errors(1, 1.2) > most ? 1 : 0;
  }
  EXPECT_GT(caught, 10);
  EXPECT_GT(under_q, 5);
  EXPECT_LT(refused, cells * 2 / 3);
}

TEST(Seeding, NamedAdoptersFollowTheMasterEquationUnderAnyKeys) {
  constexpr int cells = 60;
  StudentThresholds thresholds(0.01 / (cells * 9));
  Irregular any;
  std::set<Method> methods;
  int caught = 0;
  for (int n = 0; n < cells; ++n) {
    Combination combination(any);
    const std::vector nodes = n % 2 == 0 ? std::vector{1U} : std::vector{0U, 2U};
    combination.start = bits_of(nodes);
    const Ensemble ensemble = naming(nodes, combination.ensemble);
    const Cell& cell = ensemble.cell;
    methods.insert(method_of(ensemble));
    const Tally tally = simulate(ensemble, 16384);
    const double most = thresholds.at(degrees_of_freedom(cell, tally));
    const Estimates found = estimate(cell, tally);
    EXPECT_LT(misfit(cell, found, combination.exact(cell.times)), most) << describe(cell);
    caught += misfit(cell, found, combination.exact(cell.times, 1.2)) > most ? 1 : 0;
  }
  EXPECT_GT(caught, cells / 3);
  EXPECT_EQ(methods.size(), 4);
}

TEST(Seeding, TheGuaranteeIsNeverAboveTheTruth) {
  constexpr std::uint32_t M = 7;
  const std::array deadline = {12.0};
  Irregular any;
  for (std::uint32_t n = 0; n < 12; ++n) {
    const Graph graph = any.graph(M, n % 3 == 0 ? 0 : 0.4, n % 2 == 0, n % 4 < 2);
    const NodeRates own = any.rates(M);
    const std::uint32_t count = 1 + n % 3;
    Market market(graph, {}, own);
    const double without = master_equation(market, deadline).f[0];
    std::map<std::uint32_t, double> gains;
    double most = 0;
    for (std::uint32_t set = 1; set < 1U << M; ++set) {
      market.starts = {set};
      if (std::popcount(set) == static_cast<int>(count))
        most = std::max(most, gains[set] = master_equation(market, deadline).f[0] - without);
    }
    Ensemble ensemble =
        seeking_best(make_ensemble(given_network(graph, own), M, {}, {12}), count, 12);
    const BestNodes best = best_of(ensemble);
    EXPECT_LE(best.guarantee, gains.at(bits_of(best.numbers)) / most);
    EXPECT_GT(best.guarantee, count == 1 ? 0.95 : usual_guarantee);
    // With few samples the choice is poor, and the guarantee must know it.
    for (ensemble.seed = 0; ensemble.seed < 20; ++ensemble.seed.value) {
      const BestNodes hasty =
          best_of(ensemble, {.memory_bytes = 1000.0 * static_cast<double>(ensemble.seed.value)});
      EXPECT_LE(hasty.guarantee, gains.at(bits_of(hasty.numbers)) / most);
    }
  }
}

/// With what the master equation lacks: lasting and coupled rates, other laws, hubs and lattices.
std::vector<Ensemble> larger_cells() {
  using enum NetworkType;
  const auto on = [](const NetworkSpec& network, const Heterogeneity& spread = {}) {
    Ensemble ensemble = make_ensemble(network, 144, {0.01, 0.25, 0.1}, {15}, spread);
    ensemble.cell.network_redrawn = false;
    return ensemble;
  };
  const Population two = {{{"a", 0.3, 3, 0.2}, {"b", {}, 0.5, 2, 2}}};
  Irregular any;
  std::vector<Ensemble> cells = {
      on({lattice}, {1.5, Distribution::gamma}),
      under(two, on({.type = scale_free, .m = 2}, {1, Distribution::lognormal})),
      on({.type = erdos_renyi, .mean_degree = 30}, {1.7, Distribution::two_point}),
      on({lattice}, {1.7, Distribution::two_point}),
      under(Spell{SpellLaw::fixed}, under(two, on({complete}))),
      under(Spell{SpellLaw::lognormal, 1.5}, on(given_network(any.graph(144, 0.3, true, true)))),
      under(Population{two.segments, Placement::blocks}, on({lattice})),
      under(Campaign{{{0, 0}, {5, 4}}, {{3, 0}, {7, 2}, {12, 0}}}, on({ring}))};
  cells[0].cell.rates_redrawn = cells[1].cell.rates_redrawn = false;
  cells[2].cell.coupling = Coupling::opposed;
  cells[3].cell.coupling = Coupling::alike;
  cells[7].cell.rates.r = 0;
  return cells;
}

TEST(Seeding, TheBackwardGainAgreesWithTheForwardReplicas) {
  constexpr int samples = 200'000;
  const std::vector<std::uint32_t> nodes = {0, 17, 50, 51, 100, 143};
  const std::vector<Ensemble> cells = larger_cells();
  const double most =
      StudentThresholds(0.01 / static_cast<double>(cells.size())).at(batch_count - 1);
  for (const Ensemble& plain : cells) {
    const Ensemble seeded = naming(nodes, plain);
    const Shift forward =
        estimate_shift(seeded.cell, simulate(seeded, 16384), plain.cell, simulate(plain, 16384));
    const auto errors = [&](double wrong) {
      Ensemble ensemble = seeking_best(plain, 1, 15);
      ensemble.cell.rates.q /= wrong;
      ensemble.cell.rates.p *= wrong;
      double gain = 0;
      each_backward_sample(ensemble, samples, [&](const auto& found) {
        if (std::find_first_of(found.begin(), found.end(), nodes.begin(), nodes.end()) !=
            found.end())
          gain += 1.0 / samples;
      });
      return std::abs(gain - forward.f.mean[0]) /
             std::hypot(forward.f.sem[0], std::sqrt(gain * (1 - gain) / samples));
    };
    EXPECT_LT(errors(1), most) << describe(plain.cell);
    EXPECT_GT(errors(2), most) << describe(plain.cell);
  }
}

TEST(Seeding, TheNodesArePinnedOnAnyThreadsAndInstructionSet) {
  const Ensemble ensemble = seeking_best(larger_cells()[1], 4, 5);
  const BestNodes best = best_of(ensemble);
  EXPECT_EQ(fmt::format("{} {:.10f}", fmt::join(best.numbers, " "), best.guarantee),
            "2 5 16 1 0.8111088874");
  EXPECT_EQ(best_of(ensemble, {.threads = 3, .instruction_set = InstructionSet::scalar}), best);
}

TEST(Seeding, TheCoverIsGreedyAndItsBoundHolds) {
  // Node 0 meets the most, but 1 and 2 together meet more than it does with any other.
  const Samples samples = {{0, 1, 1, 0}, {{2, 0, 1, 2, 0, 1}, {}, {2, 2, 0, 3, 0, 3, 2}}};
  const Cover cover = cover_greedily(samples, std::array{3U, 2U, 1U, 0U}, 2);
  EXPECT_EQ(cover.nodes, (std::vector{0U, 2U}));
  EXPECT_EQ(cover.most_met, 6);
}

}  // namespace
}  // namespace bassir
