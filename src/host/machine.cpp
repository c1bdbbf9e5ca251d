#include "host/machine.hpp"

#include <malloc.h>
#include <omp.h>
#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <fstream>
#include <optional>

#include "host/environment.hpp"

namespace bassir {
namespace {

namespace fs = std::filesystem;

/// The number after the first word that equals `key`.
std::optional<double> number_after(const fs::path& file, std::string_view key) {
  std::ifstream stream(file);
  double value = 0;
  for (std::string word; stream >> word;) {
    if (word == key && stream >> value) return value;
  }
  return std::nullopt;
}

/// The numbers that a file starts with; none for "max".
std::vector<double> numbers_in(const fs::path& file) {
  std::ifstream stream(file);
  std::vector<double> numbers;
  for (double value = 0; stream >> value;) numbers.push_back(value);
  return numbers;
}

/// The folders of this process's control group and of all above it, in versions 1 and 2. In a
/// container only the upper ones exist.
std::vector<fs::path> control_groups(const fs::path& root, const std::string& controller) {
  std::vector<fs::path> folders;
  std::ifstream stream(root / "proc/self/cgroup");
  for (std::string id, controllers, group; std::getline(stream, id, ':') &&
                                           std::getline(stream, controllers, ':') &&
                                           std::getline(stream, group);) {
    const bool listed = (',' + controllers + ',').find(',' + controller + ',') != std::string::npos;
    if (!listed && !controllers.empty()) continue;
    folders.push_back(root / "sys/fs/cgroup" / (listed ? controller : ""));
    for (const fs::path& part : fs::path(group).relative_path()) {
      folders.push_back(folders.back() / part);
    }
  }
  return folders;
}

double core_quota(const fs::path& root) {
  double cores = unlimited;
  for (const fs::path& group : control_groups(root, "cpu")) {
    std::vector<double> quota_and_period = numbers_in(group / "cpu.max");
    for (const char* file : {"cpu.cfs_quota_us", "cpu.cfs_period_us"}) {
      for (const double value : numbers_in(group / file)) quota_and_period.push_back(value);
    }
    if (quota_and_period.size() == 2 && quota_and_period[0] > 0) {
      cores = std::min(cores, quota_and_period[0] / quota_and_period[1]);
    }
  }
  return cores;
}

void tighten(MemoryLimit& limit, double bytes, const char* source) {
  if (bytes < limit.bytes) limit = {std::max(bytes, 0.0), source};
}

MemoryLimit host_memory(const fs::path& root) {
  MemoryLimit limit;
  tighten(limit, 1024 * number_after(root / "proc/meminfo", "MemAvailable:").value_or(unlimited),
          "the host's free memory");
  for (const fs::path& group : control_groups(root, "memory")) {
    for (const char* file : {"memory.max", "memory.high", "memory.limit_in_bytes"}) {
      for (double bytes : numbers_in(group / file)) {
        // Cached files count as used too, but the kernel gives their memory back.
        for (const char* key : {"anon", "total_rss", "shmem"}) {
          bytes -= number_after(group / "memory.stat", key).value_or(0);
        }
        tighten(limit, bytes, "the control group's memory limit");
      }
    }
  }
  return limit;
}

MemoryLimit process_memory(const fs::path& root) {
  MemoryLimit limit;
  const auto apply = [&](auto resource, const char* used, const char* source) {
    rlimit value{};
    if (getrlimit(resource, &value) != 0 || value.rlim_cur == RLIM_INFINITY) return;
    const double in_use = 1024 * number_after(root / "proc/self/status", used).value_or(0);
    tighten(limit, static_cast<double>(value.rlim_cur) - in_use, source);
#ifdef M_ARENA_MAX
    // Otherwise each thread's first allocation reserves 64 MiB of the addresses that are limited.
    mallopt(M_ARENA_MAX, 1);
#endif
  };
  apply(RLIMIT_AS, "VmSize:", "ulimit -v");
  apply(RLIMIT_DATA, "VmData:", "ulimit -d");
  return limit;
}

std::vector<int> affinity_of(pid_t process) {
  std::array<cpu_set_t, 8> mask{};  // one holds 1024 cores
  std::vector<int> cores;
  if (sched_getaffinity(process, sizeof mask, mask.data()) != 0) return cores;
  for (int core = 0; core < static_cast<int>(8 * sizeof mask); ++core) {
    if (CPU_ISSET_S(core, sizeof mask, mask.data())) cores.push_back(core);
  }
  return cores;
}

std::vector<int> own_cores() {
  // With OMP_PROC_BIND or OMP_PLACES, OpenMP has already pinned this thread to the first place.
  std::vector<int> cores;
  if (omp_get_proc_bind() != omp_proc_bind_false) {
    for (int place = 0; place < omp_get_num_places(); ++place) {
      const std::size_t start = cores.size();
      cores.resize(start + static_cast<std::size_t>(omp_get_place_num_procs(place)));
      omp_get_place_proc_ids(place, cores.data() + start);
    }
  }
  if (cores.empty()) cores = affinity_of(0);
  if (cores.empty()) cores = {0};
  return cores;
}

}  // namespace

std::string host_name() {
  std::array<char, 256> name{};
  gethostname(name.data(), name.size() - 1);
  return name.data();
}

Machine inspect_machine(const fs::path& root) {
  return {.host = host_name(),
          .cores = own_cores(),
          .launcher_cores = is_set("OMPI_COMM_WORLD_SIZE") ? affinity_of(getppid()).size() : 0,
          .core_quota = core_quota(root),
          .omp_threads = count_in("OMP_NUM_THREADS"),
          .slurm_cores_per_task = count_in("SLURM_CPUS_PER_TASK"),
          .slurm_cores_on_node = count_in("SLURM_CPUS_ON_NODE"),
          .slurm_megabytes_per_node = count_in("SLURM_MEM_PER_NODE"),
          .slurm_megabytes_per_core = count_in("SLURM_MEM_PER_CPU"),
          .slurm_node = std::string(variable("SLURMD_NODENAME")),
          .resident_bytes = 1024 * number_after(root / "proc/self/status", "VmRSS:").value_or(0),
          .host_memory = host_memory(root),
          .process_memory = process_memory(root)};
}

}  // namespace bassir
