#include "schedule/rerun.hpp"

#include <gtest/gtest.h>

#include "support/irregular.hpp"
#include "support/variety.hpp"

namespace bassir {
namespace {

Tally simulate_at(const Ensemble& ensemble, OwnedBlocks owned,
                  std::span<const Interval> positions) {
  Simulator simulator;
  Tally tally;
  for (auto [first, end] : positions) {
    while (first < end) {
      const std::uint64_t count = std::min(end - first, block_size - first % block_size);
      simulator.run(ensemble, owned.replica_at(first), owned.replica_at(first) + count, tally);
      first += count;
    }
  }
  return tally;
}

Tally run_again(Ensemble ensemble, OwnedBlocks owned, const IntervalSet& done,
                std::optional<std::size_t> batch) {
  Experiment experiment;
  experiment.ensembles = {ensemble};
  WorkDone work = no_work_done(experiment, {});
  plan_rerun(work, 0, ensemble, owned, done, batch);
  const Quota quota = work.quotas[0];
  return simulate_at(ensemble, quota.blocks,
                     work.progress[0].done.gaps(quota.blocks.size(quota.replicas)));
}

TEST(Rerun, GivesOneBatchOfAnyEngineAndAnyUnfinishedShard) {
  support::Irregular any;
  for (Ensemble ensemble : support::variety()) {
    const Cell& cell = ensemble.cell;
    const std::uint64_t stride = 1 + any.below(6);
    const OwnedBlocks owned = {any.below(static_cast<std::uint32_t>(stride)), stride};
    IntervalSet done;
    done.add({any.below(20), 40});
    done.add({40 + any.below(50), cell.M > 1000 ? 100 : 600 + any.below(50)});
    const Tally stored = simulate_at(ensemble, owned, done.intervals());
    const std::size_t batch = batch_of(cell, owned.replica_at(20 + any.below(20)));
    SCOPED_TRACE(describe(cell));

    const Tally again = run_again(ensemble, owned, done, batch);
    EXPECT_GT(again.replicas(), 0);
    EXPECT_EQ(again.replicas(), stored[curve_sums::replicas][batch]);
    EXPECT_EQ(first_difference(cell, stored, again, batch), "");
    ++ensemble.seed.value;
    EXPECT_NE(first_difference(cell, stored, run_again(ensemble, owned, done, batch), batch), "");
  }
}

TEST(Rerun, OfAllReplicasComparesEverySum) {
  Ensemble ensemble = support::segmented(
      Placement::random,
      support::wider(support::ensemble_on({NetworkType::ring}, 30, support::paper),
                     Seeding::random));
  ensemble.cell.keep = 40;
  IntervalSet done;
  done.add({3, 70});
  const OwnedBlocks owned = {1, 3};
  const Tally stored = simulate_at(ensemble, owned, done.intervals());
  const Tally again = run_again(ensemble, owned, done, {});
  EXPECT_EQ(first_difference(ensemble.cell, stored, again, {}), "");
  for (const auto& [replica, array, sums] : stored.entries()) {
    Tally changed = stored;
    const std::size_t size = sums.size();
    changed.at(*array, replica).raise(size, 1, [size](auto* counts) { ++counts[size - 1]; });
    EXPECT_TRUE(first_difference(ensemble.cell, changed, again, {}).starts_with(array->path));
  }
}

}  // namespace
}  // namespace bassir
