#include <gtest/gtest.h>

#include <fstream>
#include <numeric>

#include "base/error.hpp"
#include "host/cores.hpp"
#include "host/machine.hpp"
#include "host/time_limit.hpp"
#include "schedule/memory.hpp"

namespace bassir {
namespace {

namespace fs = std::filesystem;

constexpr double GiB = 1 << 30;

Machine machine_with(int first_core, int cores, const char* host = "a") {
  Machine machine;
  machine.host = host;
  machine.cores.resize(cores);
  std::iota(machine.cores.begin(), machine.cores.end(), first_core);
  return machine;
}

/// The threads of each rank, then the topic of each warning.
std::string outcome(const std::vector<Machine>& machines, std::optional<std::uint32_t> asked = {}) {
  const Allocation allocation = share_cores(machines, asked);
  std::string text;
  for (const Allotment& allotment : allocation.allotments)
    text += std::to_string(allotment.threads) + " ";
  for (const std::string& warning : allocation.warnings)
    text += warning.substr(0, warning.find(':'));
  return text;
}

TEST(Cores, RanksOnAHostShareWhatTheyMayUse) {
  const Machine whole = machine_with(0, 30);
  EXPECT_EQ(outcome({whole}), "30 ");
  EXPECT_EQ(outcome({whole, whole, whole, machine_with(0, 8, "b")}), "10 10 10 8 ");
  EXPECT_EQ(outcome({machine_with(0, 1), machine_with(1, 1)}), "1 1 ");
  EXPECT_EQ(outcome({machine_with(0, 4), machine_with(0, 4), machine_with(4, 4)}), "2 2 4 ");
}

TEST(Cores, QuotasAndVariablesLowerTheDefault) {
  Machine machine = machine_with(0, 64);
  machine.core_quota = 11.5;
  EXPECT_EQ(outcome({machine, machine}), "6 6 ");
  machine.slurm_cores_per_task = 4;
  EXPECT_EQ(outcome({machine, machine}), "4 4 ");
  machine.omp_threads = 3;
  EXPECT_EQ(outcome({machine, machine}), "3 3 ");
  EXPECT_EQ(outcome({machine, machine}, 2), "2 2 ");
}

TEST(Cores, LaunchMistakesAreNamedOnce) {
  EXPECT_EQ(outcome({machine_with(0, 1), machine_with(1, 1)}, 8), "8 8 threads are pinned");
  EXPECT_EQ(outcome({machine_with(0, 4), machine_with(0, 4)}, 4), "4 4 cores are oversubscribed");
  Machine bound = machine_with(0, 1);
  bound.launcher_cores = 16;
  EXPECT_EQ(outcome({bound}), "1 cores are idle");
  bound.slurm_cores_on_node = 1;
  EXPECT_EQ(outcome({bound}), "1 ");
}

TEST(Cores, WhatSlurmGaveAndNobodyUsesIsNamed) {
  const auto on = [](const char* node, std::uint64_t cores) {
    Machine machine = machine_with(0, 64, node);
    machine.slurm_node = node;
    machine.slurm_cores_on_node = cores;
    return machine;
  };
  const auto warning = [](const std::vector<Machine>& machines) {
    Allocation allocation;
    warn_of_idle_allocation(machines, "4(x2),8", allocation);
    return allocation.warnings.empty()
               ? ""
               : allocation.warnings[0].substr(0, allocation.warnings[0].find('.'));
  };
  EXPECT_EQ(warning({on("a", 4), on("b", 4), on("c", 8), on("c", 8)}), "");
  EXPECT_EQ(warning({on("a", 4), on("a", 4), on("a", 4)}),
            "nodes are idle: the ranks are on 1 of the job's 3 nodes");
  EXPECT_EQ(warning({on("a", 4), on("b", 1), on("c", 1)}),
            "cores are idle: Slurm gave the ranks 6 of the job's 16 cores");
  EXPECT_EQ(outcome({on("a", 4)}, 1), "1 cores are idle");
  EXPECT_EQ(outcome({on("a", 4)}), "4 ");
}

/// What a host with these files in its /proc and /sys offers.
Machine inspect(const std::map<std::string, std::string>& files) {
  std::string name = fs::temp_directory_path() / "bassir-XXXXXX";
  const fs::path root = mkdtemp(name.data());
  for (const auto& [path, text] : files) {
    fs::create_directories((root / path).parent_path());
    std::ofstream(root / path) << text;
  }
  Machine machine = inspect_machine(root);
  fs::remove_all(root);
  return machine;
}

TEST(Machine, TakesTheTightestControlGroupOfVersion2) {
  const Machine machine = inspect({{"proc/self/cgroup", "0::/job/step\n"},
                                   {"proc/meminfo", "MemTotal: 99 kB\nMemAvailable: 50 kB\n"},
                                   {"sys/fs/cgroup/job/memory.max", "9000\n"},
                                   {"sys/fs/cgroup/job/memory.stat", "anon 1000\nfile 7000\n"},
                                   {"sys/fs/cgroup/job/cpu.max", "250000 100000\n"},
                                   {"sys/fs/cgroup/job/step/memory.max", "max\n"},
                                   {"sys/fs/cgroup/job/step/cpu.max", "max 100000\n"}});
  EXPECT_EQ(machine.host_memory.bytes, 8000);
  EXPECT_EQ(machine.core_quota, 2.5);
}

TEST(Machine, ReadsVersion1InAContainerThatSeesOnlyItsOwnGroup) {
  const Machine machine =
      inspect({{"proc/self/cgroup", "4:memory:/docker/a\n3:cpuset:/\n2:cpu,cpuacct:/docker/a\n"},
               {"sys/fs/cgroup/memory/memory.limit_in_bytes", "9000\n"},
               {"sys/fs/cgroup/memory/memory.stat", "rss 1\ntotal_rss 500\n"},
               {"sys/fs/cgroup/cpu/cpu.cfs_quota_us", "300000\n"},
               {"sys/fs/cgroup/cpu/cpu.cfs_period_us", "100000\n"}});
  EXPECT_EQ(machine.host_memory.bytes, 8500);
  EXPECT_EQ(machine.core_quota, 3);
  EXPECT_EQ(inspect({{"proc/meminfo", "MemAvailable: 50 kB\n"}}).host_memory.bytes, 51200);
}

class Memory : public testing::Test {
 protected:
  static Experiment large_ring() {
    Experiment experiment;
    experiment.settings.replicas = 1000;
    Ensemble& ensemble = experiment.ensembles.emplace_back();
    ensemble.cell.rates = {.p = 0.01, .q = 0.1, .r = 0.1};
    ensemble.cell.times = {400};
    set_network(ensemble, 10'000'000, true);
    return experiment;
  }

  /// The last rank's allotment, where the host has room for one graph a rank and this much more.
  Allotment fit(double bytes, std::size_t ranks = 1) const {
    Machine machine = machine_with(0, 64);
    machine.host_memory = {bytes + static_cast<double>(ranks * cost.shared_bytes), "the test"};
    const std::vector machines(ranks, machine);
    Allocation allocation = share_cores(machines, 4);
    share_memory(machines, demand, allocation);
    return allocation.allotments.back();
  }

  const Demand demand{large_ring()};
  const Cost cost = demand.costs().front();
  const double fast = static_cast<double>(cost.fast_bytes);
  const double least = static_cast<double>(cost.least_bytes);
};

TEST_F(Memory, FewerFastThreadsComeBeforeTheSlowWay) {
  EXPECT_EQ(fit(100 * fast).threads, 4U);
  EXPECT_EQ(fit(2.5 * fast).threads, 2U);
  EXPECT_GE(fit(2.5 * fast).simulator_bytes, cost.fast_bytes);
  EXPECT_EQ(fit(2.5 * fast, 2).threads, 1U);

  const Allotment slow = fit(0.9 * fast);
  EXPECT_GE(slow.simulator_bytes, cost.least_bytes);
  EXPECT_LE(static_cast<double>(slow.threads * slow.simulator_bytes), 0.9 * fast);
}

TEST_F(Memory, RefusesWhatFitsInNoWay) {
  EXPECT_EQ(fit(1.5 * least).threads, 1U);
  EXPECT_THROW(fit(0.9 * least), InputError);
  EXPECT_THROW(fit(1.5 * least, 2), InputError);
}

TEST_F(Memory, SlurmsMemoryPerCoreCountsForTheHost) {
  Machine machine = machine_with(0, 64);
  machine.host_memory = {1000 * GiB, "the test"};
  machine.slurm_cores_on_node = 4;
  machine.slurm_megabytes_per_core = 8192;
  Allocation allocation = share_cores({&machine, 1}, {});
  share_memory({&machine, 1}, demand, allocation);
  EXPECT_NEAR(static_cast<double>(allocation.allotments[0].simulator_bytes), 7.5 * GiB, 0.5 * GiB);
}

TEST(Walltime, ReadsSlurmsFormsAndUnits) {
  const std::map<const char*, double> cases = {
      {"01:30:00", 5400}, {"90:00", 5400},       {"0:00:01.5", 1.5}, {"2-00", 172800},
      {"1-01:01", 90060}, {"1-00:00:07", 86407}, {"45s", 45},        {"10m", 600},
      {"1.5h", 5400},     {"2d", 172800}};
  for (const auto& [text, seconds] : cases) EXPECT_EQ(parse_walltime(text), seconds) << text;
  for (const char* text :
       {"", "90", "0:00", "-5s", "1:2:3:4", "1::3", "1h30m", "5s5", "soon", "1:"}) {
    EXPECT_THROW(parse_walltime(text), InputError) << text;
  }
}

}  // namespace
}  // namespace bassir
