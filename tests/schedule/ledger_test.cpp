#include "schedule/ledger.hpp"

#include <gtest/gtest.h>

#include <numeric>
#include <random>

#include "engine/simulator.hpp"
#include "ranks/messages.hpp"
#include "schedule/precision.hpp"
#include "stats/estimates.hpp"

namespace bassir {
namespace {

Ensemble ensemble_on(NetworkType type, std::uint32_t M, double p = 0.05) {
  Ensemble ensemble;
  ensemble.network.type = type;
  ensemble.cell.rates = {.p = p, .q = 0.3, .r = 0.1};
  ensemble.cell.times = {0, 5, 20};
  ensemble.cell.keep = 3;
  set_network(ensemble, M, true);
  return ensemble;
}

Experiment experiment_with(std::uint64_t replicas, std::optional<Precision> precision = {}) {
  Experiment experiment;
  experiment.settings.replicas = replicas;
  experiment.settings.precision = precision;
  experiment.ensembles = {ensemble_on(NetworkType::ring, 12), ensemble_on(NetworkType::ring, 40),
                          ensemble_on(NetworkType::scale_free, 20)};
  return experiment;
}

Tally first_replicas(const Ensemble& ensemble, std::uint64_t count) {
  Tally tally;
  Simulator().run(ensemble, 0, count, tally);
  return tally;
}

Contribution contribution_of(const Experiment& experiment, const Piece& piece, double seconds,
                             std::size_t member = 0) {
  Contribution finished{piece.cells[member], {}, {}, static_cast<double>(piece.blocks()), seconds};
  finished.positions.add({piece.first, piece.end});
  Simulator().run(experiment.ensembles[finished.cell], piece.first, piece.end, finished.tally);
  return decode<Contribution>(encode(finished));
}

/// Leases of any size come back in pieces and out of order, and now and then all are lost.
/// The cells are bundled anew after each loss, which may leave them at different places.
WorkDone run_chaotically(const Experiment& experiment, unsigned seed) {
  std::mt19937 random(seed);
  WorkDone work = no_work_done(experiment, {});
  const std::vector<double> guesses(work.cells.size(), 0.002);
  const std::vector<Allotment> allotments(1 + random() % 4);
  for (;;) {
    std::vector<Bundle> bundles;
    Bundle all(work.cells.size());
    std::iota(all.begin(), all.end(), 0);
    cut_into(bundles, all, 1 + random() % 3);
    Ledger ledger(work, guesses, allotments, bundles);
    Lease out;
    while (!ledger.complete() && random() % 20 != 0) {
      for (const Piece& piece : ledger.lease(1 + random() % 3, 1)) out.push_back(piece);
      std::swap(out.at(random() % out.size()), out.back());
      const Piece slice = out.back().split_off(1 + random() % 8);
      if (out.back().blocks() == 0) out.pop_back();
      bool is_lost = false;
      for (std::size_t n = 0; n < slice.cells.size() && !is_lost; ++n) {
        ledger.record(
            contribution_of(experiment, slice, 1e-3 * static_cast<double>(random() % 50), n));
        is_lost = random() % 40 == 0;
      }
      if (is_lost) break;
    }
    if (ledger.complete()) return work;
  }
}

double largest_error(const Ensemble& ensemble, std::uint64_t replicas) {
  const auto errors = estimate_f(ensemble.cell, first_replicas(ensemble, replicas)).sem;
  return *std::max_element(errors.begin(), errors.end());
}

TEST(Ledger, CountsEveryReplicaOnceWhateverHappens) {
  const Experiment experiment = experiment_with(1003);
  for (unsigned seed = 0; seed < 20; ++seed) {
    const WorkDone work = run_chaotically(experiment, seed);
    EXPECT_TRUE(work.complete());
    for (std::size_t cell = 0; cell < work.cells.size(); ++cell) {
      EXPECT_TRUE(work.tallies[cell] == first_replicas(experiment.ensembles[cell], 1003)) << seed;
    }
  }
}

TEST(Ledger, StopsAtTheFirstRungThatMeetsThePrecision) {
  const Experiment experiment = experiment_with(300, Precision{0.004, 100'000});
  std::vector<std::uint64_t> stops;
  for (const Ensemble& ensemble : experiment.ensembles) {
    std::uint64_t n = 300;
    while (largest_error(ensemble, n) > 0.004) n = rung_from(experiment.settings, n + 1);
    EXPECT_GT(n, 300U);
    stops.push_back(n);
  }
  for (unsigned seed = 0; seed < 10; ++seed) {
    const WorkDone work = run_chaotically(experiment, seed);
    for (std::size_t cell = 0; cell < stops.size(); ++cell) {
      EXPECT_TRUE(work.tallies[cell] == first_replicas(experiment.ensembles[cell], stops[cell]));
    }
  }
}

TEST(Ledger, RefusesReplicasThatCameBefore) {
  const Experiment experiment = experiment_with(1000);
  WorkDone work = no_work_done(experiment, {});
  Ledger ledger(work, std::vector<double>(3, 1.0), std::vector<Allotment>(1));
  const Piece piece = ledger.lease(1, 1).front();
  ledger.record(contribution_of(experiment, piece, 1));
  EXPECT_THROW(ledger.record(contribution_of(experiment, piece, 1)), std::logic_error);
}

TEST(Ledger, LeasesOnAndLeavesTheWorkAloneWhileItIsSaved) {
  const Experiment experiment = experiment_with(1003);
  WorkDone work = no_work_done(experiment, {});
  Ledger ledger(work, std::vector<double>(3, 1.0), std::vector<Allotment>(1));
  ledger.hold();
  for (Lease lease; !(lease = ledger.lease(1, 1)).empty();) {
    for (const Piece& piece : lease) ledger.record(contribution_of(experiment, piece, 1));
    EXPECT_THROW(ledger.record(contribution_of(experiment, lease[0], 1)), std::logic_error);
  }
  for (const Tally& tally : work.tallies) EXPECT_EQ(tally.replicas(), 0U);
  EXPECT_FALSE(ledger.complete());
  ledger.release();
  EXPECT_TRUE(work.complete());
  for (std::size_t cell = 0; cell < work.cells.size(); ++cell)
    EXPECT_TRUE(work.tallies[cell] == first_replicas(experiment.ensembles[cell], 1003));
}

TEST(Ledger, LeasesTheLongestBlocksFirstAndLessTowardTheEnd) {
  WorkDone work = no_work_done(experiment_with(160'000), {});
  Ledger ledger(work, std::vector{0.001, 0.1, 0.0001}, std::vector<Allotment>(4, {8}));
  std::vector<double> seconds;
  std::vector<std::size_t> order;
  for (Lease lease; !(lease = ledger.lease(8, 8)).empty();) {
    seconds.push_back(0);
    for (const Piece& piece : lease) {
      seconds.back() += piece.seconds_per_block * static_cast<double>(piece.blocks());
      if (order.empty() || order.back() != piece.cells[0]) order.push_back(piece.cells[0]);
    }
  }
  EXPECT_EQ(order, (std::vector<std::size_t>{1, 0, 2}));
  EXPECT_GT(seconds.front(), 1.0);
  EXPECT_LT(seconds.back(), 0.1);
  EXPECT_LT(seconds.size(), 1000U);  // for 30,000 blocks
}

TEST(Ledger, KeepsABundleTogetherUnlessThatLeavesThreadsIdle) {
  const auto first_cells = [](std::uint64_t replicas, std::uint32_t threads) {
    WorkDone work = no_work_done(experiment_with(replicas), {});
    Ledger ledger(work, std::vector<double>(3, 1.0), std::vector<Allotment>{{threads}},
                  std::vector<Bundle>{{2, 0, 1}});
    return ledger.lease(threads, 1).front().cells;
  };
  EXPECT_EQ(first_cells(16, 1), (Bundle{2, 0, 1}));
  EXPECT_EQ(first_cells(16'000, 8), (Bundle{2, 0, 1}));
  EXPECT_EQ(first_cells(16, 8), (Bundle{2}));
}

TEST(Ledger, LetsABundleClimbTheLadderTogether) {
  const Experiment experiment = experiment_with(32, Precision{1e-6, 1000});
  WorkDone work = no_work_done(experiment, {});
  Ledger ledger(work, std::vector<double>(3, 1e-6), std::vector<Allotment>(1),
                std::vector<Bundle>{{0, 1, 2}});
  while (!ledger.complete()) {
    const Piece piece = ledger.lease(1, 1000).at(0);
    ASSERT_EQ(piece.cells.size(), 3);
    for (std::size_t n = 0; n < 3; ++n) {
      EXPECT_TRUE(ledger.lease(1, 1).empty());
      ledger.record(contribution_of(experiment, piece, 1e-6, n));
    }
  }
}

TEST(Precision, TheLadderIsFixed) {
  const Settings settings = experiment_with(20, Precision{0.1, 400}).settings;
  std::vector<std::uint64_t> rungs{rung_from(settings, 0)};
  while (rungs.back() < 400) rungs.push_back(rung_from(settings, rungs.back() + 1));
  EXPECT_EQ(rungs,
            (std::vector<std::uint64_t>{20, 32, 48, 64, 80, 112, 144, 192, 240, 304, 384, 400}));
}

TEST(Precision, AnErrorThatCannotBeTrustedDoesNotStopACell) {
  const auto stop = [](const Ensemble& ensemble, double target) {
    Experiment experiment = experiment_with(1, Precision{target, 100'000});
    experiment.ensembles = {ensemble};
    return run_chaotically(experiment, 1).tallies.front().replicas();
  };
  EXPECT_EQ(stop(ensemble_on(NetworkType::ring, 10), 0.5), 16U);
  EXPECT_EQ(stop(ensemble_on(NetworkType::scale_free, 10), 0.5), 304U);  // 19 networks
  EXPECT_GE(stop(ensemble_on(NetworkType::ring, 10, 1e-12), 0.001), 1000U);
  EXPECT_EQ(stop(ensemble_on(NetworkType::ring, 10, 0), 0.001), 1U);
}

TEST(Messages, CarryASharedNetworkOnce) {
  auto network = std::make_shared<GivenNetwork>();
  network->graph = {1001, true, {}, std::vector<float>(1000, 2)};
  for (std::uint32_t j = 0; j < 1000; ++j) network->graph.edges.push_back({j, j + 1});
  network->rates.q.assign(1001, 0.5F);
  Briefing briefing{std::vector(3, ensemble_on(NetworkType::ring, 5)), {{2, 77}}, 0.5};
  briefing.ensembles[0].network.given = network;
  briefing.ensembles[0].by_node = {network, &network->rates};
  const std::size_t size_with_one = encode(briefing).size();
  briefing.ensembles[2].network.given = network;
  const std::string bytes = encode(briefing);
  EXPECT_EQ(bytes.size(), size_with_one);

  const auto copy = decode<Briefing>(bytes);
  EXPECT_TRUE(copy.ensembles[1].cell == briefing.ensembles[1].cell);
  EXPECT_EQ(copy.ensembles[1].network.given, nullptr);
  EXPECT_EQ(copy.ensembles[0].network.given, copy.ensembles[2].network.given);
  EXPECT_TRUE(copy.ensembles[0].network.given->graph == network->graph);
  EXPECT_EQ(copy.ensembles[0].by_node->q, network->rates.q);
  EXPECT_THROW(decode<Briefing>(bytes.substr(0, bytes.size() - 1)), std::runtime_error);
}

}  // namespace
}  // namespace bassir
