#include "engine/replay.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "base/error.hpp"
#include "engine/topology.hpp"
#include "exactness/combination.hpp"
#include "stats/batches.hpp"
#include "support/variety.hpp"

namespace bassir {
namespace {

constexpr std::uint32_t replayed = block_size + 3;

/// Every engine on listed networks, and random choices of keys on tiny ones.
std::vector<Ensemble> replayable() {
  std::vector<Ensemble> ensembles = support::variety();
  support::Irregular any;
  for (int n = 0; n < 100; ++n) ensembles.push_back(support::Combination(any).ensemble);
  std::erase_if(ensembles, [](const Ensemble& one) { return one.cell.network == "complete"; });
  return ensembles;
}

std::uint64_t count_until(const std::vector<double>& times, double until) {
  std::uint64_t count = 0;
  for (const double time : times) count += time <= until ? 1 : 0;
  return count;
}

/// The replicas' adoptions by advertising at a sample time, which some cells sum by batch.
uint128 advertised_in(const Tally& tally, std::size_t sample) {
  for (const auto& [replica, array, sums] : tally.entries()) {
    if (array->path == "causes/sums/advertised") return sums[sample];
    if (array->path == "causes/sums/advertised_by_batch") return total(sums_at(sums, sample));
  }
  throw std::logic_error("no causes");
}

void expect_contagious_neighbours(const Ensemble& ensemble, std::uint32_t replica,
                                  const Replay& told) {
  const Topology topology(ensemble, ensemble.cell.network_redrawn ? replica / block_size : 0);
  const std::vector<std::uint32_t>& numbers = topology.numbers();
  std::vector<std::vector<std::uint32_t>> heard(ensemble.cell.M);
  for (auto [from, to] : topology.graph().edges) {
    if (!numbers.empty()) from = numbers[from], to = numbers[to];
    heard[to].push_back(from);
    if (!topology.graph().directed) heard[from].push_back(to);
  }
  std::uint32_t initial = 0;
  for (std::size_t j = 0; j < heard.size(); ++j) {
    const double time = told.t_adopted[j];
    ASSERT_EQ(told.cause[j] == Cause::none, std::isnan(time));
    ASSERT_EQ(told.cause[j] == Cause::word_of_mouth, told.source[j] >= 0);
    ASSERT_TRUE(std::isnan(told.t_recovered[j]) || told.t_recovered[j] >= time);
    initial += told.cause[j] == Cause::initial && time == 0 ? 1 : 0;
    if (told.source[j] < 0) continue;
    const auto source = static_cast<std::uint32_t>(told.source[j]);
    ASSERT_EQ(std::count(heard[j].begin(), heard[j].end(), source), 1);
    ASSERT_LE(told.t_adopted[source], time);
    ASSERT_FALSE(told.t_recovered[source] < time);
  }
  EXPECT_EQ(initial, ensemble.cell.initial);
}

TEST(Replay, GivesTheReplicasThatWereCountedAndWhoWonThem) {
  for (Ensemble ensemble : replayable()) {
    Cell& cell = ensemble.cell;
    cell.keep = replayed;
    cell.causes = true;
    SCOPED_TRACE(describe(cell));
    const Tally tally = support::simulate(ensemble, replayed);
    std::vector<std::uint64_t> advertised(cell.times.size());
    for (const auto& [number, counted] : support::kept(tally)) {
      const auto replica = static_cast<std::uint32_t>(number);
      Replay told = replay(ensemble, replica);
      support::Trajectory found;
      for (const double time : cell.times) {
        found.adopted.push_back(count_until(told.t_adopted, time));
        found.recovered.push_back(count_until(told.t_recovered, time));
      }
      ASSERT_EQ(found, counted) << replica;
      if (replica % 6 == 0) expect_contagious_neighbours(ensemble, replica, told);
      for (std::size_t j = 0; j < cell.M; ++j) {
        if (told.cause[j] != Cause::advertising) told.t_adopted[j] = std::nan("");
      }
      for (std::size_t n = 0; n < advertised.size(); ++n)
        advertised[n] += count_until(told.t_adopted, cell.times[n]);
    }
    for (std::size_t n = 0; n < advertised.size(); ++n)
      EXPECT_EQ(advertised_in(tally, n), advertised[n]);
  }
}

TEST(Replay, RefusesTheCompleteNetwork) {
  EXPECT_THROW(replay(support::ensemble_on({NetworkType::complete}, 9, support::paper), 0),
               InputError);
}

}  // namespace
}  // namespace bassir
