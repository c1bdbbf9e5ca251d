#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "host/machine.hpp"

namespace bassir {

inline constexpr std::uint32_t max_threads = 4096;

/// The value of --threads. Throws `InputError`.
std::optional<std::uint32_t> checked_threads(std::optional<int> threads);

/// What one rank may use.
struct Allotment {
  std::uint32_t threads = 1;
  std::uint64_t simulator_bytes = std::numeric_limits<std::uint64_t>::max();  ///< for each thread
};

/// What each rank may use, and what the user should know of it.
struct Allocation {
  std::vector<Allotment> allotments;  ///< by rank
  std::vector<std::string> warnings;

  /// Adds a warning, unless it has one on the topic: a thousand hosts make the same mistake.
  void warn(std::string_view topic, std::string_view text);
};

/// The ranks that share a host, for each host.
std::vector<std::vector<std::size_t>> ranks_by_host(std::span<const Machine> machines);

/// The cores that Slurm gave to the `ranks` on this machine's host; 0 if it does not say.
std::uint64_t slurm_cores(const Machine& machine, std::size_t ranks);

/// Gives each rank the threads that were asked for, else OMP_NUM_THREADS, else its part of the
/// cores that it may use. Warns of pinned threads, idle cores and oversubscription.
Allocation share_cores(std::span<const Machine> machines, std::optional<std::uint32_t> threads);

/// Warns if the ranks leave some of a Slurm job's nodes or cores unused. `cores_per_node` is
/// SLURM_JOB_CPUS_PER_NODE, as in "4(x2),8".
void warn_of_idle_allocation(std::span<const Machine> machines, std::string_view cores_per_node,
                             Allocation& allocation);

}  // namespace bassir
