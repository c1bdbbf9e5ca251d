#include "host/cores.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <sstream>

#include "base/error.hpp"
#include "host/environment.hpp"
#include "text/words.hpp"

namespace bassir {
namespace {

constexpr std::string_view unpin =
    "Give mpirun `--bind-to none` or `--map-by slot:PE=N`, or srun `--cpus-per-task=N`";

void share_host(std::span<const Machine> machines, const std::vector<std::size_t>& ranks,
                std::optional<std::uint32_t> asked, Allocation& allocation) {
  std::map<int, double> users;  // of each core
  for (const std::size_t rank : ranks) {
    for (const int core : machines[rank].cores) ++users[core];
  }
  const Machine& first = machines[ranks.front()];
  double quota = std::ceil(first.core_quota);
  if (const std::uint64_t cores = slurm_cores(first, ranks.size()); cores > 0) {
    quota = std::min(quota, static_cast<double>(cores));
  }

  std::size_t total = 0;
  bool pinned = false;
  for (const std::size_t rank : ranks) {
    const Machine& machine = machines[rank];
    double part = 0;
    for (const int core : machine.cores) part += 1 / users[core];
    part = std::min(part, quota / static_cast<double>(ranks.size()));
    // Thirds and tenths can add up to just under a whole.
    const std::uint64_t wanted =
        machine.omp_threads > 0 ? machine.omp_threads : static_cast<std::uint64_t>(part + 1e-6);
    const std::uint32_t threads = asked.value_or(std::clamp<std::uint64_t>(wanted, 1, max_threads));
    allocation.allotments[rank].threads = threads;
    total += threads;
    const std::size_t cores = machine.cores.size();
    if (threads > cores && (cores == 1 || cores < machine.launcher_cores)) {
      pinned = true;
      allocation.warn(
          "threads are pinned",
          fmt::format("the {} threads of rank {} may use only {}. {}; or lower --threads", threads,
                      rank, cores == 1 ? "one core" : counted(cores, "core"), unpin));
    }
  }
  if (pinned) return;

  const auto usable = static_cast<std::size_t>(std::min(quota, static_cast<double>(users.size())));
  const auto offered =
      static_cast<std::size_t>(std::min(quota, static_cast<double>(first.launcher_cores)));
  if (total > usable) {
    allocation.warn(
        "cores are oversubscribed",
        fmt::format("{} with {} in all share {} on {}. Lower --threads or OMP_NUM_THREADS, "
                    "start fewer ranks, or ask for more cores",
                    counted(ranks.size(), "rank"), counted(total, "thread"),
                    counted(usable, "core"), first.host));
  } else if (!asked && first.omp_threads == 0 && usable < offered) {
    allocation.warn("cores are idle",
                    fmt::format("the launcher pinned the job to {} of the {} cores on {}. {}",
                                usable, offered, first.host, unpin));
  } else if (!first.slurm_node.empty() && total < usable) {
    allocation.warn(
        "cores are idle",
        fmt::format("{} with {} in all use the {} that Slurm gave on {}. Raise --threads or "
                    "OMP_NUM_THREADS, or ask for fewer cores",
                    counted(ranks.size(), "rank"), counted(total, "thread"),
                    counted(usable, "core"), first.host));
  }
}

}  // namespace

std::optional<std::uint32_t> checked_threads(std::optional<int> threads) {
  if (threads && (*threads < 1 || *threads > static_cast<int>(max_threads))) {
    throw InputError(fmt::format("--threads: expected 1 to {}, not {}", max_threads, *threads));
  }
  return threads;
}

void Allocation::warn(std::string_view topic, std::string_view text) {
  const auto on_topic = [topic](const std::string& warning) { return warning.starts_with(topic); };
  if (std::none_of(warnings.begin(), warnings.end(), on_topic)) {
    warnings.push_back(fmt::format("{}: {}", topic, text));
  }
}

std::vector<std::vector<std::size_t>> ranks_by_host(std::span<const Machine> machines) {
  std::map<std::string_view, std::size_t> numbers;
  std::vector<std::vector<std::size_t>> hosts;
  for (std::size_t rank = 0; rank < machines.size(); ++rank) {
    const auto [entry, is_new] = numbers.try_emplace(machines[rank].host, hosts.size());
    if (is_new) hosts.emplace_back();
    hosts[entry->second].push_back(rank);
  }
  return hosts;
}

std::uint64_t slurm_cores(const Machine& machine, std::size_t ranks) {
  // On the other nodes of an mpirun, the count for the node is that of its daemon's own step.
  return std::max(machine.slurm_cores_on_node, machine.slurm_cores_per_task * ranks);
}

Allocation share_cores(std::span<const Machine> machines, std::optional<std::uint32_t> threads) {
  Allocation allocation;
  allocation.allotments.resize(machines.size());
  for (const auto& ranks : ranks_by_host(machines))
    share_host(machines, ranks, threads, allocation);
  return allocation;
}

void warn_of_idle_allocation(std::span<const Machine> machines, std::string_view cores_per_node,
                             Allocation& allocation) {
  if (machines.front().slurm_node.empty()) return;
  std::uint64_t nodes = 0, cores = 0;
  std::istringstream groups{std::string(cores_per_node)};
  for (std::string group; std::getline(groups, group, ',');) {
    const std::size_t times = group.find('x');
    const std::uint64_t alike =
        times == group.npos ? 1 : leading_count(group.substr(times + 1)).value_or(1);
    nodes += alike;
    cores += alike * leading_count(group).value_or(0);
  }
  std::map<std::string_view, std::vector<const Machine*>> on_node;
  for (const Machine& machine : machines) on_node[machine.slurm_node].push_back(&machine);
  std::uint64_t given = 0;
  for (const auto& [node, ranks] : on_node) given += slurm_cores(*ranks.front(), ranks.size());
  if (on_node.size() < nodes) {
    allocation.warn(
        "nodes are idle",
        fmt::format("the ranks are on {} of the job's {} nodes. Start a rank on each, as "
                    "bassir-submit does, or ask for fewer nodes",
                    on_node.size(), nodes));
  } else if (given > 0 && given < cores) {
    allocation.warn(
        "cores are idle",
        fmt::format("Slurm gave the ranks {} of the job's {} cores. Give srun no "
                    "--cpus-per-task, and unset SRUN_CPUS_PER_TASK, SLURM_CPUS_PER_TASK "
                    "and SLURM_TRES_PER_TASK before mpirun or srun",
                    given, cores));
  }
}

}  // namespace bassir
