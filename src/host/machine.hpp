#pragma once

#include <cstdint>
#include <filesystem>
#include <limits>
#include <string>
#include <vector>

namespace bassir {

inline constexpr double unlimited = std::numeric_limits<double>::infinity();

/// An amount of memory that is still free, and what sets it.
struct MemoryLimit {
  double bytes = unlimited;
  std::string source;
};

/// What one rank sees of the cores and the memory that it may use.
struct Machine {
  std::string host;
  std::vector<int> cores;          ///< those that its threads may run on
  std::size_t launcher_cores = 0;  ///< how many its launcher may run on; 0 without one
  double core_quota = unlimited;   ///< for all ranks on the host, from the control group
  std::uint64_t omp_threads = 0;   ///< OMP_NUM_THREADS; like the next four, 0 if not set
  std::uint64_t slurm_cores_per_task = 0;
  std::uint64_t slurm_cores_on_node = 0;
  std::uint64_t slurm_megabytes_per_node = 0;
  std::uint64_t slurm_megabytes_per_core = 0;
  std::string slurm_node;      ///< its name, which Slurm gives only to what it has started
  double resident_bytes = 0;   ///< that this rank occupies already
  MemoryLimit host_memory;     ///< for all ranks on the host
  MemoryLimit process_memory;  ///< for this rank
};

std::string host_name();

/// `root` holds proc/ and sys/.
Machine inspect_machine(const std::filesystem::path& root = "/");

}  // namespace bassir
