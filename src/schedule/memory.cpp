#include "schedule/memory.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <set>

#include "base/error.hpp"
#include "schedule/ledger.hpp"
#include "text/units.hpp"
#include "text/words.hpp"

namespace bassir {
namespace {

constexpr double mebibyte = 1 << 20;
/// HDF5's buffers and caches.
constexpr double writer_bytes = 8 * mebibyte;
/// What a cell of another shard takes while the grid is listed and dealt.
constexpr std::size_t listed_bytes = 200;
/// A stack is reserved but hardly touched, so only `ulimit` counts it.
constexpr double stack_bytes = 9 * mebibyte;
/// The allocator wastes a little, and the kernel needs page tables.
constexpr double usable_fraction = 0.95;
/// About how much longer a block takes one replica at a time.
constexpr double fallback_slowdown = 4;

/// Past this many cells, the draws that they share are nothing beside the rest.
constexpr double most_cells_together = 64;
constexpr double most_bundle_bytes = 16 * mebibyte;

double tally_bytes(const Cell& cell, std::uint64_t replicas) {
  std::size_t bytes = sizeof(Tally);
  for (const ObserverEntry* observer : observers) {
    for (const SumArray* array : observer->sums) {
      if (!observer->is_asked(cell) || !array->among->has(cell)) continue;
      const uint128 most = array->is_by_replica
                               ? array->most(cell)
                               : array->most_from_block(cell) * blocks_in(0, replicas);
      bytes +=
          (array->is_by_replica ? cell.keep : 1) *
          (sizeof(Tally::Entry) + array->size(cell) * Sums::width_for(static_cast<double>(most)));
    }
  }
  return static_cast<double>(bytes);
}

double given_bytes(const GivenNetwork& network) {
  const std::size_t floats = network.graph.weights.size() + network.rates.p.size() +
                             network.rates.q.size() + network.rates.r.size() +
                             network.rates.initial.size() + network.rates.segment.size();
  return static_cast<double>(network.graph.edges.size() * sizeof(Edge) + floats * sizeof(float) +
                             network.labels.size());
}

/// The tables of the nodes, and one cell's estimates on their way to the file.
double output_bytes(std::span<const Ensemble> ensembles) {
  constexpr double per_node = 3 * sizeof(float), per_label = 200;
  double bytes = 0;
  for (const ObserverEntry* observer : observers) {
    for (const Array* array : observer->reported())
      bytes += sizeof(double) * padded_size(*array, ensembles);
  }
  MapByNetwork<bool> networks;
  for (const Ensemble& ensemble : ensembles) {
    if (!names_nodes(ensemble.cell) || !networks.try_emplace(ensemble).second) continue;
    bytes += ensemble.cell.M * (per_node + (ensemble.network.given ? per_label : 0));
  }
  return bytes;
}

MemoryLimit host_limit(const Machine& machine, std::size_t ranks) {
  const std::uint64_t megabytes =
      machine.slurm_megabytes_per_node > 0
          ? machine.slurm_megabytes_per_node
          : machine.slurm_megabytes_per_core * slurm_cores(machine, ranks);
  const double slurm = mebibyte * static_cast<double>(megabytes) -
                       machine.resident_bytes * static_cast<double>(ranks);
  if (megabytes == 0 || slurm > machine.host_memory.bytes) return machine.host_memory;
  return {std::max(slurm, 0.0), "the Slurm job's memory"};
}

/// One rank's part of a limit.
struct Budget {
  MemoryLimit limit;
  std::size_t ranks = 1;    ///< that share the limit
  double root_bytes = 0;    ///< what rank 0 takes of it first
  double thread_bytes = 0;  ///< what it charges for a thread

  double simulator_bytes(const Demand& demand, std::uint32_t threads) const {
    const double own = (usable_fraction * limit.bytes - root_bytes) / static_cast<double>(ranks);
    return (own - demand.rank_bytes(threads) - thread_bytes * threads) / threads;
  }

  double needed(const Demand& demand, std::uint32_t threads, double each) const {
    const double own = demand.rank_bytes(threads) + (each + thread_bytes) * threads;
    return (root_bytes + own * static_cast<double>(ranks)) / usable_fraction;
  }
};

/// In units that serve only to compare.
double run_time(const Demand& demand, std::uint32_t threads, double simulator_bytes) {
  if (simulator_bytes < demand.least_bytes()) return unlimited;
  double seconds = 0;
  for (const Cost& cost : demand.costs()) {
    const bool fast = static_cast<double>(cost.fast_bytes) <= simulator_bytes;
    seconds += cost.seconds_per_block * (fast ? 1 : fallback_slowdown);
  }
  return seconds / threads;
}

void fit_rank(const Budget& host, const Budget& process, const Demand& demand,
              const std::string& host_name, Allotment& allotment, Allocation& allocation) {
  const auto tighter = [&](std::uint32_t threads) -> const Budget& {
    return host.simulator_bytes(demand, threads) < process.simulator_bytes(demand, threads)
               ? host
               : process;
  };
  const auto room = [&](std::uint32_t threads) {
    return tighter(threads).simulator_bytes(demand, threads);
  };
  const auto shortage = [&](std::uint32_t threads, double each) {
    const Budget& budget = tighter(threads);
    return fmt::format("{} of {} on {} would need {}, and {} leaves {}",
                       counted(budget.ranks, "rank"), counted(threads, "thread"), host_name,
                       bytes_text(budget.needed(demand, threads, each)), budget.limit.source,
                       bytes_text(budget.limit.bytes));
  };

  if (room(1) < demand.least_bytes()) {
    throw InputError(
        fmt::format("not enough memory: at the least, {}. Ask for more memory{}",
                    shortage(1, demand.least_bytes()),
                    tighter(1).ranks > 1 ? ", or start fewer ranks with more threads" : ""));
  }
  const std::uint32_t wanted = demand.useful_threads(allotment.threads);
  std::uint32_t best = wanted;
  if (room(wanted) < demand.fast_bytes()) {
    double best_time = unlimited;
    for (std::uint32_t threads = wanted; threads > 0; --threads) {
      const double time = run_time(demand, threads, room(threads));
      if (time < best_time) std::tie(best, best_time) = std::pair(threads, time);
    }
    allocation.warn("memory is short",
                    fmt::format("at full speed, {}. Using {}{}; the numbers are the same",
                                shortage(wanted, demand.fast_bytes()), counted(best, "thread"),
                                room(best) < demand.fast_bytes()
                                    ? " and, in the largest cells, one replica at a time"
                                    : ""));
  }
  if (best < wanted || room(allotment.threads) < demand.fast_bytes()) allotment.threads = best;
  if (std::isfinite(room(allotment.threads))) {
    allotment.simulator_bytes = static_cast<std::uint64_t>(room(allotment.threads));
  }
}

}  // namespace

Demand::Demand(const Experiment& experiment, double result_bytes, double copies)
    : root_bytes_(result_bytes) {
  const Settings& settings = experiment.settings;
  const std::uint64_t replicas = settings.most_replicas();
  std::set<const GivenNetwork*> given{nullptr};
  std::map<std::pair<std::string, std::uint32_t>, double> graphs;
  for (const Ensemble& ensemble : experiment.ensembles) {
    const Cost& cost = costs_.emplace_back(cost_of(ensemble));
    fast_bytes_ = std::max(
        {fast_bytes_, static_cast<double>(cost.fast_bytes), static_cast<double>(cost.least_bytes)});
    least_bytes_ = std::max(least_bytes_, static_cast<double>(cost.least_bytes));
    double& graph = graphs[{ensemble.cell.network, ensemble.cell.M}];
    graph = std::max(graph, static_cast<double>(cost.shared_bytes));
    if (given.insert(ensemble.network.given.get()).second) {
      ensemble_bytes_ += given_bytes(*ensemble.network.given);
    }
    const auto curve_bytes = static_cast<double>(ensemble.cell.times.size() * sizeof(double));
    ensemble_bytes_ += copies * (sizeof(Ensemble) + curve_bytes);
    const double tally = tally_bytes(ensemble.cell, replicas);
    largest_tally_bytes_ = std::max(largest_tally_bytes_, tally);
    // The result has the times again, and six exact curves.
    root_bytes_ += copies * (tally + 7 * curve_bytes);
    blocks_ += blocks_in(0, replicas);
    // Any number of threads can share a search.
    if (ensemble.cell.seeding == Seeding::best) blocks_ += max_threads;
  }
  root_bytes_ += writer_bytes + output_bytes(experiment.ensembles) +
                 static_cast<double>(experiment.roster.size() * listed_bytes);
  const double together =
      std::clamp(most_bundle_bytes / largest_tally_bytes_, 1.0, most_cells_together);
  for (const Bundle& bundle : bundles_of(experiment.ensembles)) {
    cut_into(bundles_, bundle, static_cast<std::size_t>(together));
  }
  sharing_bytes_ = fast_bytes_;
  for (const Bundle& bundle : bundles_) {
    largest_bundle_ = std::max(largest_bundle_, bundle.size());
    std::vector<Cost> costs;
    for (const std::size_t cell : bundle) costs.push_back(costs_[cell]);
    sharing_bytes_ = std::max(sharing_bytes_, static_cast<double>(bytes_to_share(costs)));
  }
  for (const auto& entry : graphs) graph_bytes_.push_back(entry.second);
  std::sort(graph_bytes_.rbegin(), graph_bytes_.rend());
}

std::vector<double> Demand::guessed_seconds() const {
  std::vector<double> seconds;
  for (const Cost& cost : costs_) seconds.push_back(cost.seconds_per_block);
  return seconds;
}

double Demand::rank_bytes(std::uint32_t threads) const {
  const auto in_use =
      static_cast<std::ptrdiff_t>(std::min<std::size_t>(threads, graph_bytes_.size()));
  const std::size_t at_work = threads * largest_bundle_;
  const std::size_t tallies =
      at_work + 2 * std::min(costs_.size(), most_cells_leased(threads) + at_work);
  return ensemble_bytes_ + largest_tally_bytes_ * static_cast<double>(tallies) +
         std::accumulate(graph_bytes_.begin(), graph_bytes_.begin() + in_use, 0.0);
}

void share_memory(std::span<const Machine> machines, const Demand& demand, Allocation& allocation) {
  for (const auto& ranks : ranks_by_host(machines)) {
    for (const std::size_t rank : ranks) {
      const Machine& machine = machines[rank];
      const Budget host{host_limit(machine, ranks.size()), ranks.size(),
                        ranks.front() == 0 ? demand.root_bytes() : 0, 0};
      const Budget process{machine.process_memory, 1, rank == 0 ? demand.root_bytes() : 0,
                           stack_bytes};
      fit_rank(host, process, demand, machine.host, allocation.allotments[rank], allocation);
    }
  }
}

}  // namespace bassir
