// Every solver of the listed engine must give the bits of the events.

#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <bit>
#include <cmath>
#include <numeric>

#include "engine/events.hpp"
#include "engine/outbreaks.hpp"
#include "engine/plan.hpp"
#include "engine/rounds.hpp"
#include "engine/shortlist.hpp"
#include "engine/sweeps.hpp"
#include "model/spell.hpp"
#include "network/spec.hpp"
#include "random/random_integers.hpp"
#include "support/ensembles.hpp"

namespace bassir {
namespace {

using support::make_ensemble;
using support::simulate;

std::uint32_t any_below(std::uint32_t end) {
  return *rc::gen::resize(100, rc::gen::inRange<std::uint32_t>(0, end));
}

double any_rate() { return any_below(8) == 0 ? 0 : std::pow(10, -3 + any_below(300) / 100.0); }

/// Often none, and now and then with many periods of p.
Named<Timetable> any_campaign(double end, bool may_change_q) {
  const auto factors = [end](std::uint32_t most) {
    std::map<double, double> steps;
    for (std::uint32_t n = any_below(2) * any_below(most); n > 0; --n)
      steps[end * any_below(most) / most] = any_below(4) == 0 ? 0 : 0.25 * any_below(16);
    return steps;
  };
  return named(Campaign{factors(any_below(8) == 0 ? 256 : 16), factors(may_change_q ? 16 : 1)}, "");
}

Named<Spell> any_spell() {
  constexpr auto spells = std::to_array<Spell>({{},
                                                {},
                                                {},
                                                {SpellLaw::fixed},
                                                {SpellLaw::gamma, 0.3},
                                                {SpellLaw::gamma, 3},
                                                {SpellLaw::lognormal, 1}});
  return named(spells.at(any_below(spells.size())), "");
}

/// Tiled or not, local or not, with directions, weights and a table of rates or without.
NetworkSpec any_network() {
  using enum NetworkType;
  const std::uint32_t large = any_below(3) == 0 ? 3 * tile_nodes : 100;
  const NetworkSpec shape = {.type = std::array{small_world, erdos_renyi, scale_free}[any_below(3)],
                             .dim = 1 + any_below(3),
                             .shortcuts = 0.1,
                             .base = std::array{ring_one_sided, lattice}[any_below(2)],
                             .m = 1 + any_below(4),
                             .mean_degree = any_below(80) / 10.0};
  Graph graph = generate(shape, simulated_size(shape, 20 + any_below(large)), any_below(1000), 0);
  const auto scattered = [](std::size_t size, float unit) {
    std::vector<float> values(any_below(3) == 0 ? size : 0);
    for (std::size_t i = 0; i < values.size(); ++i)
      values[i] = unit * static_cast<float>(1 + i * i % 11);
    return values;
  };
  if (any_below(3) == 0) {
    for (std::size_t e = 0; e < graph.edges.size() && !graph.directed; e += 3) {
      std::swap(graph.edges[e].from, graph.edges[e].to);
    }
    graph.directed = true;
  }
  graph.weights = scattered(graph.edges.size(), 0.3F);
  return support::given_network(
      graph, {scattered(graph.M, 0.002F), scattered(graph.M, 0.05F), scattered(graph.M, 0.01F)});
}

/// Whether the event engine, with the same clocks, finds `T` for a lane.
bool events_find(const Ensemble& ensemble, const Topology& topology, float horizon,
                 std::uint32_t lane, const float* T) {
  Clocks clocks(ensemble, InstructionSet::scalar, horizon);
  Buffer<float> storage;
  clocks.start(topology, {block_size + lane, 1}, storage);
  Events<float>(ensemble, nullptr).solve(topology, clocks);
  for (std::size_t j = 0; j < ensemble.cell.M; ++j) {
    if (clocks.arrays().T[j] != T[j * block_size + lane]) return false;
  }
  return true;
}

TEST(Engines, SweepsAndEventsGiveTheSameTimesOnRandomGraphsAndRates) {
  EXPECT_TRUE(rc::check([] {
    Ensemble ensemble =
        make_ensemble(any_network(), 0, {any_rate() / 10, any_rate(), any_rate()}, {1000});
    ensemble.seed = any_below(1000);
    ensemble.cell.heterogeneity = {any_below(3) / 2.0, static_cast<Distribution>(any_below(4)),
                                   any_below(2) == 0, any_below(2) == 0, any_below(2) == 0};
    ensemble.cell.rates_redrawn = any_below(2) == 0;
    ensemble.cell.sampling = static_cast<Sampling>(any_below(2));
    const auto horizon = static_cast<float>(10 + any_below(1000));
    const auto sets = supported_instruction_sets();
    const InstructionSet set = sets[any_below(sets.size())];

    const Topology topology(ensemble, 0);
    Clocks clocks(ensemble, set, horizon);
    Buffer<float> storage;
    clocks.start(topology, {block_size, block_size}, storage);
    RC_PRE(Sweeps(set, nullptr).solve(topology, clocks));
    for (std::uint32_t lane = 0; lane < block_size; ++lane) {
      RC_ASSERT(events_find(ensemble, topology, horizon, lane, clocks.arrays().T));
    }
    // The comparison can fail: a node's time betrays another replica's clocks.
    const float* T = clocks.arrays().T;
    if (std::count(T, T + std::size_t{ensemble.cell.M} * block_size, horizon) == 0) {
      ++ensemble.seed.value;
      RC_ASSERT(!events_find(ensemble, topology, horizon, 0, T));
    }
  }));
}

/// With many links, and perhaps hubs, directions, weights or a table of rates.
NetworkSpec any_dense_network() {
  using enum NetworkType;
  const NetworkSpec shape = {.type = any_below(2) == 0 ? erdos_renyi : scale_free,
                             .m = 10 + any_below(20),
                             .mean_degree = 20.0 + any_below(40)};
  Graph graph = generate(shape, 70 + any_below(200), any_below(1000), 0);
  graph.directed = any_below(3) == 0;
  for (std::size_t e = 0; e < graph.edges.size() && graph.directed; e += 3) {
    std::swap(graph.edges[e].from, graph.edges[e].to);
  }
  if (any_below(3) == 0) {
    for (std::size_t e = 0; e < graph.edges.size(); ++e)
      graph.weights.push_back(std::pow(10.0F, static_cast<float>(e * e % 9) - 4));
  }
  NodeRates own;
  if (any_below(4) == 0) {
    for (std::uint32_t j = 0; j < graph.M; ++j) own.q.push_back(0.02F * static_cast<float>(j % 7));
  }
  return support::given_network(graph, own);
}

TEST(Engines, CellsThatShareTheirDrawsKeepTheBitsOfTheEventEngine) {
  int shortlisted = 0, swept = 0;
  EXPECT_TRUE(rc::check([&] {
    const NetworkSpec network = any_below(3) == 0 ? any_network() : any_dense_network();
    const double unit = std::pow(10, 6.0 * any_below(3) - 6);
    const auto any_of = [](auto... values) {
      return std::array{values...}[any_below(sizeof...(values))];
    };
    const Heterogeneity spread = {any_of(0.3, 1.0), static_cast<Distribution>(any_below(4)),
                                  any_below(2) == 0, any_below(2) == 0, any_below(2) == 0};
    const auto sampling = static_cast<Sampling>(any_below(2));
    const bool rates_redrawn = any_below(4) > 0;
    const std::array campaigns = {any_campaign(64 / unit, true), any_campaign(64 / unit, false)};
    const std::array spells = {any_spell(), any_spell()};
    std::vector<Ensemble> cells;
    for (std::uint32_t n = 1 + any_below(7); n > 0; --n) {
      const Rates rates = {unit * any_of(0.01, 0.01, 0.01, 0.2),
                           unit * any_of(0.1, 0.1, 0.1, 0.0, 0.3), unit * any_rate()};
      const double end = any_of(100.0, 100.0, 30.0) / unit;
      Ensemble& ensemble =
          cells.emplace_back(make_ensemble(network, 0, rates, {end / 9, end / 3, end}, spread));
      ensemble.cell.heterogeneity.eta *= any_of(0.0, 0.5, 1.0);
      ensemble.cell.sampling = sampling;
      ensemble.cell.rates_redrawn = rates_redrawn;
      ensemble.cell.campaign = campaigns.at(any_below(2));
      ensemble.cell.spell = spells.at(any_below(2));
      ++(best_solver(ensemble, Method::listed) == Solver::shortlist ? shortlisted : swept);
    }
    const auto sets = supported_instruction_sets();
    Simulator simulator({.instruction_set = sets[any_below(sets.size())]});
    std::vector<Tally> tallies(cells.size());
    for (const std::vector<std::size_t>& bundle : bundles_of(cells)) {
      std::vector<Target> targets;
      targets.reserve(bundle.size());
      for (const std::size_t n : bundle) targets.push_back({cells[n], tallies[n]});
      simulator.run(targets, 0, 19);
    }
    for (std::size_t n = 0; n < cells.size(); ++n) {
      RC_ASSERT(tallies[n] == simulate(cells[n], 19, {.solver = Solver::events}));
    }
  }));
  EXPECT_GT(std::min(shortlisted, swept), 50);
}

InstructionSet any_set() {
  const auto sets = supported_instruction_sets();
  return sets[any_below(sets.size())];
}

/// With any heterogeneity and sampling. It records single nodes and replicas too.
Ensemble any_ensemble(const NetworkSpec& network, const Rates& rates, double end) {
  Ensemble ensemble =
      make_ensemble(network, 0, rates, {end / 3, any_below(2) == 0 ? end / 2 : end * 2 / 3, end});
  ensemble.seed = any_below(1000);
  Cell& cell = ensemble.cell;
  cell.heterogeneity = {any_below(3) / 2.0, static_cast<Distribution>(any_below(4)),
                        any_below(2) == 0, any_below(2) == 0, any_below(2) == 0};
  cell.rates_redrawn = any_below(4) > 0;
  cell.sampling = static_cast<Sampling>(any_below(2));
  cell.keep = 40;
  cell.node_times = {end / 50, end / 3};
  cell.campaign = any_campaign(end, false);
  if (rates.r_nl == 0) cell.spell = any_spell();
  return ensemble;
}

TEST(Engines, SweepsGiveTheTimesOfTheEventsPeriodByPeriod) {
  int paced = 0;
  EXPECT_TRUE(rc::check([&] {
    // At the late times many delays round to nothing, or to the end of a period.
    const double end = std::array{1e2, 1e6}[any_below(2)];
    Ensemble ensemble = any_ensemble(any_network(), {1 / end, any_rate(), any_rate()}, end);
    ensemble.cell.campaign = any_campaign(end, true);
    const auto horizon = static_cast<float>(end);
    const InstructionSet set = any_set();
    const Topology topology(ensemble, 0);
    Clocks clocks(ensemble, set, horizon);
    Buffer<float> storage;
    clocks.start(topology, {block_size, block_size}, storage);
    RC_PRE(ensemble.cell.changes_q() &&
           Sweeps(set, nullptr).solve(topology, clocks, paces_of<float>(ensemble.cell)));
    ++paced;
    for (std::uint32_t lane = 0; lane < block_size; ++lane)
      RC_ASSERT(events_find(ensemble, topology, horizon, lane, clocks.arrays().T));
  }));
  EXPECT_GT(paced, 50);
}

TEST(Engines, RoundsGiveTheTimesOfTheEventsOrLeaveALaneToThem) {
  int settled = 0, left = 0;
  EXPECT_TRUE(rc::check([&] {
    // Where the first adoptions come so late, many delays round to nothing, and events tie.
    const double p = std::array{1e-2, 1e-4, 1e-6}[any_below(3)];
    Ensemble ensemble =
        any_ensemble(any_network(), {p, 3 * any_rate(), any_rate(), 1e-3 + 3 * any_rate()}, 1 / p);
    const auto horizon = static_cast<float>(1 / p);
    const InstructionSet set = any_set();
    const Topology topology(ensemble, 0);
    Buffer<float> storage, own_storage;
    Clocks clocks(ensemble, set, horizon), own(ensemble, set, horizon);
    clocks.start(topology, {0, block_size}, storage);
    const LaneBits tied =
        Rounds(set, nullptr).solve(topology, clocks, static_cast<float>(ensemble.cell.rates.r_nl));
    for (std::uint32_t lane = 0; lane < block_size; ++lane) {
      ++((tied >> lane & 1U) != 0 ? left : settled);
      if ((tied >> lane & 1U) != 0) continue;
      own.start(topology, {lane, 1}, own_storage);
      Events<float>(ensemble, nullptr).solve(topology, own);
      const ClockArrays &block = clocks.arrays(), &one = own.arrays();
      bool is_same = true;
      for (std::size_t j = 0, at = lane; j < ensemble.cell.M; ++j, at += block_size)
        is_same &=
            block.T[at] == one.T[j] && (block.D[at] == one.D[j] || one.T[j] + one.D[j] >= horizon);
      RC_ASSERT(is_same);
    }
  }));
  EXPECT_GT(settled, 500);
  EXPECT_GT(left, 50);
}

TEST(Engines, LanesThatTheRoundsLeaveKeepTheirPlaceInTheBlock) {
  // As late as the usual clocks allow, so that some lanes tie.
  Ensemble ensemble = make_ensemble({NetworkType::ring}, 10000, {1e-4, 1, 1, 0.3}, {2e3, 6e3});
  ensemble.cell.keep = 64;
  ASSERT_EQ(best_solver(ensemble, method_of(ensemble)), Solver::rounds);
  const Topology topology(ensemble, 0);
  Buffer<float> storage;
  Clocks clocks(ensemble, chosen_instruction_set(), 6e3F);
  int partly_tied = 0;
  for (std::uint32_t first = 0; first < 64; first += block_size) {
    clocks.start(topology, {first, block_size}, storage);
    partly_tied +=
        Rounds(chosen_instruction_set(), nullptr).solve(topology, clocks, 0.3F) % all_lanes != 0
            ? 1
            : 0;
  }
  EXPECT_GT(partly_tied, 0);
  EXPECT_EQ(simulate(ensemble, 64), simulate(ensemble, 64, {.solver = Solver::events}));
}

TEST(Engines, TheRoundsSettleNearlyEveryLaneOfALargeLattice) {
  // Among so many nodes, each lane has neighbours that could hold each other up by tiny steps.
  const Ensemble ensemble =
      make_ensemble({NetworkType::lattice}, 250000, {0.01, 0.1, 0.1, 0.04}, {400});
  const Topology topology(ensemble, 0);
  Buffer<float> storage;
  Clocks clocks(ensemble, chosen_instruction_set(), 400);
  clocks.start(topology, {0, block_size}, storage);
  const LaneBits left = Rounds(chosen_instruction_set(), nullptr).solve(topology, clocks, 0.04F);
  EXPECT_LT(std::popcount(left), block_size / 4);
}

TEST(Engines, OutbreaksOfAnySizeKeepTheBitsOfTheEvents) {
  int followed = 0;
  EXPECT_TRUE(rc::check([&] {
    GivenNetwork given = *(any_below(3) == 0 ? any_dense_network() : any_network()).given;
    given.rates.p.clear();
    // Weights that are far apart make delays round to nothing.
    Ensemble ensemble = any_ensemble(support::given_network(given.graph, given.rates),
                                     {0, 3 * any_rate(), any_rate()}, 1 + any_below(300));
    ensemble.cell.initial = 1 + any_below(2);
    ensemble.cell.seeding = static_cast<Seeding>(any_below(2));
    ensemble.cell.influence = static_cast<Influence>(any_below(2));
    followed += outbreak_work(ensemble, method_of(ensemble), Solver::outbreaks) > 0 ? 1 : 0;
    const Tally expected = simulate(ensemble, 37, {.solver = Solver::events});
    // Forced, and as planned, which hands the large ones on.
    for (const std::optional<Solver> solver : {{Solver::outbreaks}, std::optional<Solver>()}) {
      Simulator simulator({.instruction_set = any_set(), .solver = solver});
      Tally tally;
      simulator.run(ensemble, 0, 21, tally);
      simulator.run(ensemble, 21, 37, tally);
      RC_ASSERT(tally == expected);
    }
  }));
  EXPECT_GT(followed, 50);
}

TEST(Engines, EachSieveKeepsTheBitsOfTheEvents) {
  EXPECT_TRUE(rc::check([] {
    // With quick recovery on so many links, a stratified edge has only one lane to test.
    const double r = std::array{0.0, 0.01, 0.35, 0.5, 2.0}[any_below(5)];
    Ensemble ensemble = any_ensemble(any_dense_network(), {0.01, 0.1, r}, 30 + any_below(400));
    RC_ASSERT(simulate(ensemble, 32, {.instruction_set = any_set(), .solver = Solver::shortlist}) ==
              simulate(ensemble, 32, {.solver = Solver::events}));
  }));
  // A few nodes are too long contagious for that.
  Ensemble ensemble = make_ensemble({.type = NetworkType::erdos_renyi, .mean_degree = 150}, 600,
                                    {0.01, 0.1, 0.11}, {20, 60});
  ensemble.cell.sampling = Sampling::stratified;
  ensemble.cell.keep = 96;
  const Tally expected = simulate(ensemble, 96, {.solver = Solver::events});
  for (const InstructionSet set : supported_instruction_sets())
    EXPECT_EQ(simulate(ensemble, 96, {.instruction_set = set}), expected);
}

TEST(Engines, AShortlistGrowsWhereAFewHubsMakeItLong) {
  // Each of 20 hubs influences all of 3000 nodes, and nobody else influences them.
  Graph graph = {3020, true, {}, {}};
  for (std::uint32_t j = 20; j < graph.M; ++j) {
    for (std::uint32_t hub = 0; hub < 20; ++hub) graph.edges.push_back({hub, j});
  }
  const Ensemble ensemble =
      make_ensemble(support::given_network(graph), 0, {1e-3, 0.2, 0.1}, {100, 2000});
  ASSERT_EQ(best_solver(ensemble, Method::listed), Solver::shortlist);
  EXPECT_EQ(simulate(ensemble, 320), simulate(ensemble, 320, {.solver = Solver::events}));
}

TEST(Engines, SweepsHandAShuffledPathToTheEventsWithTheSameTally) {
  constexpr std::uint32_t M = 10'000;
  std::vector<std::uint32_t> label(M);
  RandomIntegers random(1, 0);
  std::iota(label.begin(), label.end(), 0U);
  for (std::uint32_t j = 1; j < M; ++j) std::swap(label[j], label[random.below(j + 1)]);
  Graph path = {M, false, {}, {}};
  for (std::uint32_t j = 1; j < M; ++j) path.edges.push_back({label[j - 1], label[j]});
  sort_edges(path);
  const Ensemble ensemble = make_ensemble(support::given_network(path), M, {1e-8, 1}, {1e4, 1e5});

  const InstructionSet set = InstructionSet::scalar;  // the least patient
  const Topology topology(ensemble, 0);
  Clocks clocks(ensemble, set, 1e5F);
  Buffer<float> storage;
  clocks.start(topology, {0, block_size}, storage);
  EXPECT_FALSE(Sweeps(set, nullptr).solve(topology, clocks));
  EXPECT_EQ(simulate(ensemble, 40, {.instruction_set = set}),
            simulate(ensemble, 40, {.solver = Solver::events}));
}

}  // namespace
}  // namespace bassir
