#pragma once

#include <atomic>
#include <cstdint>
#include <map>
#include <string>
#include <variant>
#include <vector>

#include "bassir/model.hpp"
#include "bassir/network.hpp"

namespace bassir {

struct Simulation {
  Rates rates = {};
  Heterogeneity heterogeneity = {};
  std::vector<double> times = {};  ///< increasing, from 0 or later
  std::uint64_t replicas = 0;
  std::uint64_t seed = 1;
  bool resample_network = true;
  bool resample_rates = true;
  unsigned threads = 0;  ///< 0 for as many as OpenMP offers; the numbers do not depend on it
};

/// What `Simulation` lacks. It keeps its size, for programs that were built with release 1.0.
struct SimulationOptions {
  Sampling sampling =
      Sampling::independent;  ///< the complete network is always sampled independently
  const std::atomic<bool>* stop = nullptr;  ///< soon after it is set, the call throws `Stopped`

  double initial = 0;  ///< nodes contagious at t = 0: a count, or below 1 a fraction of M
  Seeding seeding = Seeding::random;
  Influence influence = Influence::fraction;
  Coupling coupling = Coupling::independent;
  std::vector<double> node_times = {};  ///< increasing; only for `simulate_datasets`
};

/// What the two above lack. They keep their sizes, for programs that were built with them.
struct Scenario {
  Campaign campaign = {};
  Spell spell = {};
  Population population = {};
  bool causes = false;  ///< only for `simulate_datasets`, like the next
  std::vector<double> size_times = {};
  double deadline = 0;  ///< for `Seeding::best`; 0 stands for the last time
};

/// Named as the datasets of a result file, with a value for each time. NaN where the replicas are
/// too few to tell.
struct Statistics {
  std::vector<double> f_mean, f_sem, f_std;
  std::vector<double> I_mean, I_sem;
  std::vector<double> R_mean, R_sem;
  double t_half = 0;
  double t_half_sem = 0;
  std::uint64_t degrees_of_freedom = 0;  ///< of Student's t for the errors
};

/// Gives the bits that `bassir run` gives for the same cell and seed. It takes fewer threads where
/// memory is short, and throws `InputError` if even one would not fit.
Statistics simulate(const Network& network, const Simulation& simulation);
Statistics simulate(const Network& network, const Simulation& simulation,
                    const SimulationOptions& options);
Statistics simulate(const Network& network, const Simulation& simulation,
                    const SimulationOptions& options, const Scenario& scenario);

/// What a result file has under one name for one cell: a value, or a number for each time.
using Dataset = std::variant<bool, std::int64_t, double, std::string, std::vector<double>>;

/// Like `simulate`, but with all that a result file reports, bounds and verdicts too, by name.
/// With node times it has "nodes/k", and "nodes/f_mean" and "nodes/f_sem" as [node][node time].
/// Segments give "segments/nodes", and "segments/f_mean" and "segments/f_sem" as [segment][time].
/// Size times give "sizes/replicas", as [size][size time]. `Seeding::best` gives "seeds/node"
/// and "seeds/guarantee"; that is low if the samples did not fit in memory.
std::map<std::string, Dataset> simulate_datasets(const Network& network,
                                                 const Simulation& simulation,
                                                 const SimulationOptions& options = {});
std::map<std::string, Dataset> simulate_datasets(const Network& network,
                                                 const Simulation& simulation,
                                                 const SimulationOptions& options,
                                                 const Scenario& scenario);

}  // namespace bassir
