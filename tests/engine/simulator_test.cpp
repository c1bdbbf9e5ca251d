#include "engine/simulator.hpp"

#include <gtest/gtest.h>
#include <pthread.h>

#include <algorithm>
#include <ctime>
#include <functional>
#include <thread>

#include "base/stop.hpp"
#include "observers/nodes.hpp"
#include "support/variety.hpp"

namespace bassir {
namespace {

using namespace support;

using enum NetworkType;

TEST(Simulator, GivesTheSameBitsOnEveryInstructionSetAndInAnyMemory) {
  std::vector<Ensemble> ensembles = variety();
  // Rates of 0: for some nodes, and for the whole chain once all have adopted.
  const Heterogeneity with_zeros = {largest_eta(Distribution::two_point), Distribution::two_point};
  for (const NetworkType type : {ring, complete}) {
    ensembles.push_back(with_spread(ensemble_on({type}, 100, paper), with_zeros));
  }
  for (const double eta : {0.0, 0.5}) {
    ensembles.push_back(with_spread(ensemble_on({complete}, 100, {0.01, 0.1}, {50, 1000}), {eta}));
  }
  for (const Ensemble& ensemble : ensembles) {
    const Tally expected = simulate(ensemble, 37);
    EXPECT_EQ(simulate(ensemble, 37, {.solver = Solver::events}), expected)
        << ensemble.cell.network;
    for (const InstructionSet set : supported_instruction_sets()) {
      SCOPED_TRACE(ensemble.cell.network + " on " + std::string(name_of(set)));
      EXPECT_EQ(simulate(ensemble, 37, {.instruction_set = set}), expected);
      EXPECT_EQ(simulate(ensemble, 37, {.instruction_set = set, .memory_bytes = 0}), expected);
    }
  }
}

TEST(Simulator, CountsCausesAndSizesWithoutChangingTheCurves) {
  for (const Ensemble& plain : variety()) {
    Ensemble observed = plain;
    observed.cell.causes = true;
    observed.cell.size_times = {plain.cell.times.back()};
    const Tally tally = simulate(observed, 19);
    EXPECT_EQ(tally[curve_sums::adopted], simulate(plain, 19)[curve_sums::adopted]);
    std::uint64_t adopted = 0;
    for (std::size_t size = 0; size <= plain.cell.M; ++size)
      adopted += size * static_cast<std::uint64_t>(tally[size_counts][size]);
    EXPECT_EQ(adopted, tally[curve_sums::adopted].totals<batch_count>().back());
  }
}

TEST(Simulator, GivesTheSameBitsInAnyPiecesAndAmongOtherCells) {
  std::vector<Ensemble> ensembles = variety();
  for (Ensemble& ensemble : ensembles) ensemble.cell.keep = 20;
  std::vector<Tally> sums(ensembles.size());
  Simulator simulator;
  for (const auto& [first, end] : {std::pair{21, 50}, {0, 3}, {20, 21}, {3, 20}}) {
    for (std::size_t n = 0; n < ensembles.size(); ++n) {
      Tally piece;
      simulator.run(ensembles[n], first, end, piece);
      sums[n].add(piece);
    }
  }
  for (std::size_t n = 0; n < ensembles.size(); ++n) {
    EXPECT_EQ(sums[n].replicas(), 50);
    EXPECT_EQ(sums[n], simulate(ensembles[n], 50)) << ensembles[n].cell.network;
  }
}

TEST(Simulator, GivesCellsThatRunTogetherTheirOwnBits) {
  for (const Ensemble& ensemble : variety()) {
    Ensemble other = ensemble;
    other.cell.rates.q *= 1.25;
    other.cell.times.back() *= 1.25;
    Tally first, second;
    Simulator().run(std::array{Target{ensemble, first}, Target{other, second}}, 0, 37);
    EXPECT_EQ(first, simulate(ensemble, 37)) << ensemble.cell.network;
    EXPECT_EQ(second, simulate(other, 37)) << ensemble.cell.network;
    EXPECT_NE(first, second);
  }
  const std::vector<Ensemble> unlike = variety();
  Tally tally;
  EXPECT_THROW(
      Simulator().run(std::array{Target{unlike[0], tally}, Target{unlike[1], tally}}, 0, 1),
      std::logic_error);
}

/// A change here is a change of stream: raise `stream_version` with it.
TEST(Simulator, KeepsTheNumbersOfEachStreamVersion) {
  // Nodes that adopted, and that recovered, by the last time, over 40 replicas of `variety()`.
  const std::vector<std::pair<std::uint64_t, std::uint64_t>> pinned = {
      {8474, 7913},    {9410, 9037},   {74664, 70125}, {11571, 0},     {7802, 7334},
      {8983, 8437},    {8415, 7786},   {8635, 7798},   {7619, 5677},   {13616, 12942},
      {9549, 9070},    {10048, 9943},  {10279, 10170}, {3360, 3360},   {600000, 0},
      {199429, 79813}, {5038, 5038},   {8346, 7749},   {9417, 8956},   {74948, 70402},
      {9345, 8764},    {3113, 3113},   {4270, 4094},   {8950, 8418},   {10310, 8926},
      {69611, 62397},  {5383, 3028},   {11315, 11232}, {10253, 9341},  {8696, 7839},
      {199427, 79681}, {4543, 4543},   {81165, 78466}, {9965, 9703},   {81362, 71943},
      {11498, 10987},  {565, 560},     {10955, 10606}, {10487, 10407}, {10665, 10420},
      {13447, 12669},  {11229, 10697}, {85616, 77967}, {5012, 2973},   {11078, 10237},
      {11749, 0},      {14999, 13758}, {14946, 14587}, {398, 384},     {14898, 13840},
      {10977, 10131},  {11660, 10914}, {9549, 9070},   {9569, 8328}};
  std::vector<std::pair<std::uint64_t, std::uint64_t>> found;
  for (Ensemble ensemble : variety()) {
    ensemble.cell.keep = 40;
    auto& sums = found.emplace_back();
    for (const auto& [replica, trajectory] : support::kept(simulate(ensemble, 40))) {
      sums.first += trajectory.adopted.back();
      sums.second += trajectory.recovered.back();
    }
  }
  EXPECT_EQ(found, pinned);
}

TEST(Simulator, KeepsTheNumbersOfSingleNodes) {
  // Each count times its position.
  const std::vector<std::uint64_t> pinned = {313048085,  2991359, 5695650, 5351411, 4828404,
                                             1654090397, 4922729, 3897853, 5878871, 12970414};
  std::vector<std::uint64_t> found;
  for (const Ensemble& ensemble : variety()) {
    if (ensemble.cell.node_times.empty()) continue;
    const Sums counts = simulate(ensemble, 40)[node_sums::adopted];
    std::uint64_t& sum = found.emplace_back();
    for (std::size_t i = 0; i < counts.size(); ++i)
      sum += i * static_cast<std::uint64_t>(counts[i]);
  }
  EXPECT_EQ(found, pinned);
}

TEST(Simulator, SharesDrawsAmongAnyInitialAdoptersAndCouplings) {
  for (const double mean_degree : {4.0, 60.0}) {
    Ensemble ensemble = with_spread(
        ensemble_on({.type = erdos_renyi, .mean_degree = mean_degree}, 300, paper), {1});
    ensemble.cell.keep = 37;
    std::vector<Ensemble> cells;
    for (const Coupling coupling : {Coupling::opposed, Coupling::independent, Coupling::alike}) {
      for (const Seeding seeding : {Seeding::random, Seeding::degree}) {
        for (const std::uint32_t initial : {30, 3, 0}) {
          cells.push_back(wider(ensemble, seeding, Influence::fraction, coupling));
          cells.back().cell.initial = initial;
        }
      }
    }
    std::vector<Tally> tallies(cells.size());
    std::vector<Target> targets;
    for (std::size_t n = 0; n < cells.size(); ++n) targets.push_back({cells[n], tallies[n]});
    Simulator().run(targets, 0, 37);
    for (std::size_t n = 0; n < cells.size(); ++n) {
      EXPECT_EQ(tallies[n], simulate(cells[n], 37)) << cell_key(cells[n].cell);
      // Fewer initial adopters are among the more, so adoption falls with them in every replica.
      if (n % 3 == 0) continue;
      for (const auto& [replica, fewer] : support::kept(tallies[n])) {
        EXPECT_EQ(fewer.adopted[0], cells[n].cell.initial);
        EXPECT_TRUE(std::equal(fewer.adopted.begin(), fewer.adopted.end(),
                               support::kept(tallies[n - 1]).at(replica).adopted.begin(),
                               std::less_equal<>()));
      }
    }
  }
}

TEST(Simulator, TalliesAreTheSumsOfTheTrajectories) {
  for (const NetworkType type : {ring, scale_free}) {
    Ensemble ensemble = ensemble_on({type}, 100, paper, {50});
    ensemble.cell.keep = 600;
    const Tally tally = simulate(ensemble, 600);
    std::vector<std::uint64_t> batches(batch_count);
    uint128 contagious_squares = 0;
    for (const auto& [replica, trajectory] : support::kept(tally)) {
      batches[(type == ring ? replica : replica / block_size) % batch_count] +=
          trajectory.adopted[0];
      const uint128 I = trajectory.adopted[0] - trajectory.recovered[0];
      contagious_squares += I * I;
    }
    EXPECT_EQ(tally[curve_sums::adopted], Sums(batches));
    EXPECT_TRUE(tally[curve_sums::contagious_squares][0] == contagious_squares);
  }
}

TEST(Simulator, CountsAlikeAtEvenAndUnevenTimes) {
  Ensemble even = ensemble_on({lattice}, 400, paper, {16, 32, 48, 64});
  Ensemble uneven =
      ensemble_on({lattice}, 400, paper, {0, 1e-3, 16, 16.001, 16.002, 32, 48, 64, 1e6});
  even.cell.keep = uneven.cell.keep = 16;
  const Tally sparse = simulate(even, 16);
  for (const auto& [replica, trajectory] : support::kept(simulate(uneven, 16))) {
    const auto common = [](const auto& n) { return std::vector{n[2], n[5], n[6], n[7]}; };
    EXPECT_EQ(support::kept(sparse).at(replica),
              (Trajectory{common(trajectory.adopted), common(trajectory.recovered)}));
    EXPECT_EQ(trajectory.adopted.front(), 0);
    EXPECT_EQ(trajectory.recovered.back(), 400);
  }
}

TEST(Simulator, AdoptionFallsWithRecoveryInEveryReplica) {
  Ensemble slow = ensemble_on({scale_free}, 500, {0.01, 0.1, 0.1});
  Ensemble fast = ensemble_on({scale_free}, 500, {0.01, 0.1, 0.11});
  slow.cell.keep = fast.cell.keep = 64;
  const Tally more = simulate(slow, 64);
  const Tally fewer = simulate(fast, 64);
  EXPECT_NE(more, fewer);
  for (const auto& [replica, trajectory] : support::kept(more)) {
    EXPECT_TRUE(std::equal(trajectory.adopted.begin(), trajectory.adopted.end(),
                           support::kept(fewer).at(replica).adopted.begin(),
                           std::greater_equal<>()));
  }
}

TEST(Simulator, OneDrawOfRatesServesAllReplicasIfAsked) {
  // Half the nodes have p_j = 0, and with q = 0 just the others adopt in the end.
  for (const NetworkType type : {ring, complete}) {
    Ensemble ensemble =
        with_spread(ensemble_on({type}, 200, {1}, {1000}),
                    {largest_eta(Distribution::two_point), Distribution::two_point});
    ensemble.cell.keep = 20;
    for (const bool redrawn : {true, false}) {
      ensemble.cell.rates_redrawn = redrawn;
      const auto kept = support::kept(simulate(ensemble, 20));
      EXPECT_EQ(std::all_of(kept.begin(), kept.end(),
                            [&](const auto& one) { return one.second == kept.at(0); }),
                !redrawn);
    }
  }
}

TEST(Simulator, CountsReplicasOnDisconnectedNetworks) {
  EXPECT_EQ(simulate(ensemble_on({.type = erdos_renyi, .mean_degree = 1}, 100, paper),
                     20)[curve_sums::disconnected],
            Sums(std::vector{20U}));
  EXPECT_EQ(simulate(ensemble_on({.type = erdos_renyi, .mean_degree = 40}, 100, paper),
                     20)[curve_sums::disconnected],
            Sums(std::vector{0U}));
}

/// Sets the flag once the first replicas are in, and returns those that the tally then holds.
Tally stopped_under_way(const Ensemble& ensemble) {
  std::atomic<bool> stop = false;
  Tally tally;
  EXPECT_THROW(Simulator({.stop = &stop}).run(ensemble, 0, 64, tally, [&] { stop = true; }),
               Stopped)
      << ensemble.cell.network;
  return tally;
}

TEST(Simulator, StopsUnderWayAndKeepsTheReplicasThatAreFinished) {
  for (const Ensemble& ensemble : variety()) {
    const Tally tally = stopped_under_way(ensemble);
    EXPECT_GT(tally.replicas(), 0);
    EXPECT_EQ(tally, simulate(ensemble, tally.replicas())) << ensemble.cell.network;
  }
  for (const Ensemble& large :
       {ensemble_on({.type = erdos_renyi, .mean_degree = 30}, 20'000, {0.01, 0.1, 0.1, 0.04}, {1}),
        with_spread(ensemble_on({complete}, 300'000, paper, {1}), {1, Distribution::gamma})}) {
    EXPECT_EQ(stopped_under_way(large).replicas(), 1);
  }
}

/// The flag is set from another thread, once this one has worked for a moment. Each cell's first
/// replicas take far longer, so an engine that looks only between them finishes some.
TEST(Simulator, StopsInTheMiddleOfAReplica) {
  using enum Distribution;
  clockid_t worker{};
  ASSERT_EQ(pthread_getcpuclockid(pthread_self(), &worker), 0);
  const auto seconds_worked = [worker] {
    timespec time{};
    clock_gettime(worker, &time);
    return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
  };
  for (const Ensemble& ensemble :
       {ensemble_on({lattice}, 9'000'000, {1e-4, 0.1}, {1000}),
        ensemble_on({lattice}, 4'000'000, {0.01, 0.1, 0.1, 0.04}),
        ensemble_on({lattice}, 4'000'000, {1e-9, 2, 0.3, 3}, {1e9}),
        ensemble_on({.type = random_regular, .degree = 2900}, 6000, paper),
        ensemble_on({.type = erdos_renyi, .mean_degree = 100}, 400'000, paper),
        ensemble_on({.type = scale_free, .m = 5}, 4'000'000, paper),
        ensemble_on({complete}, 100'000'000, paper),
        with_spread(ensemble_on({complete}, 4'000'000, paper), {1, uniform}),
        with_spread(ensemble_on({complete}, 4'000'000, paper), {1, gamma}),
        ensemble_on({complete}, 100'000'000, {0.01, 0.1, 1e-9, 0.2})}) {
    std::atomic<bool> stop = false;
    const std::jthread stopper([&, start = seconds_worked()](const std::stop_token& ended) {
      while (seconds_worked() < start + 0.02 && !ended.stop_requested()) std::this_thread::yield();
      stop = true;
    });
    Tally tally;
    EXPECT_THROW(Simulator({.stop = &stop}).run(ensemble, 0, 32, tally), Stopped);
    EXPECT_EQ(tally.replicas(), 0) << describe(ensemble.cell);
  }
}

}  // namespace
}  // namespace bassir
