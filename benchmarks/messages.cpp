// What rank 0 spends on the messages of a large job. Run it on two ranks: rank 0 is the real
// coordinator, and rank 1 plays 999 ranks of 64 threads that finish each lease at once.
#include <fmt/format.h>
#include <unistd.h>

#include <cstdio>
#include <filesystem>

#include "host/clock.hpp"
#include "job/coordinator.hpp"

namespace bassir {
namespace {

constexpr int ranks = 1000;
constexpr std::uint32_t threads = 64;
constexpr int leases = 20'000;
constexpr double block_seconds = 0.1;

/// A redrawn network has the larger tally.
Ensemble scale_free() {
  Ensemble ensemble;
  ensemble.network.type = NetworkType::scale_free;
  ensemble.cell.rates = {.p = 0.01, .q = 0.1, .r = 0.1};
  for (int sample = 0; sample <= 200; ++sample) ensemble.cell.times.push_back(2.0 * sample);
  set_network(ensemble, 10'000, true);
  return ensemble;
}

Message next_message(World& world) {
  for (;; sleep_for(world.pause())) {
    if (std::optional<Message> message = world.receive()) return std::move(*message);
  }
}

void play_the_other_ranks(World& world) {
  Contribution finished;
  Simulator().run(scale_free(), 0, block_size, finished.tally);
  int requests = 1;  // the first is taken for granted
  for (; requests < ranks - 1; ++requests) world.send(0, Tag::request, encode(Request{threads}));
  for (int lease = 0; lease < leases; ++lease) {
    const Piece piece = decode<Lease>(next_message(world).bytes).at(0);
    finished.positions = {};
    finished.positions.add({piece.first, piece.end});
    finished.blocks = static_cast<double>(piece.blocks());
    finished.seconds = block_seconds * finished.blocks;
    world.send(0, Tag::contribution, encode(finished));
    if (requests++ < leases) world.send(0, Tag::request, encode(Request{threads}));
  }
  world.send(0, Tag::farewell, encode(Farewell{"the benchmark's end", ""}));
  next_message(world);
  fmt::print("bytes in a contribution: {}\n", encode(finished).size());
}

void coordinate(World& world) {
  Experiment experiment;
  experiment.settings.replicas = max_replicas;
  experiment.ensembles = {scale_free()};
  Result result = new_result(experiment, {});
  result.runs.emplace_back();
  Briefing briefing{experiment.ensembles, std::vector<Allotment>(ranks, {threads}), 0};
  briefing.allotments.front().threads = 1;

  const auto path = std::filesystem::temp_directory_path() / fmt::format("bassir-{}.h5", getpid());
  const ResultWriter writer(path);
  Checkpoints checkpoints(writer, result, std::nullopt, 0);
  Ledger ledger(result, std::vector{block_seconds}, briefing.allotments);
  Progress progress;
  const double start = thread_seconds();
  Coordinator(world, briefing, ledger, &checkpoints, progress).run(Deadline(std::nullopt));
  const double seconds = (thread_seconds() - start) / leases;
  std::filesystem::remove(path);

  // Each rank asks once a lease, and may report once more on its timer.
  const double load = 2 * ranks * seconds / lease_seconds(ranks);
  fmt::print("rank 0 per lease (contribution and request in, lease out): {:.0f} us\n",
             1e6 * seconds);
  fmt::print("projected load with {} ranks: at most {:.0f}% of a core\n", ranks, 100 * load);
}

}  // namespace
}  // namespace bassir

int main() try {
  bassir::World world(false);
  if (world.size() != 2) throw std::runtime_error("start this with mpirun -np 2");
  if (world.is_root()) {
    bassir::coordinate(world);
  } else {
    bassir::play_the_other_ranks(world);
  }
  world.mark_settled();
  world.leave(0);
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
