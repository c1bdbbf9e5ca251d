#include "bassir/simulate.hpp"

#include <fmt/format.h>
#include <omp.h>

#include <algorithm>
#include <atomic>
#include <exception>
#include <mutex>

#include "api/checks.hpp"
#include "api/definition.hpp"
#include "base/error.hpp"
#include "engine/simulator.hpp"
#include "stats/estimates.hpp"

namespace bassir {
namespace {

Ensemble ensemble_of(const Network& network, const Simulation& simulation) {
  api::check_model(simulation.rates, simulation.heterogeneity, simulation.times);
  if (simulation.replicas < 1 || simulation.replicas > max_replicas) {
    throw InputError(
        fmt::format("replicas is {}: expected 1 to {}", simulation.replicas, max_replicas));
  }
  Ensemble ensemble;
  ensemble.network = network.definition().spec;
  ensemble.seed = simulation.seed;
  Cell& cell = ensemble.cell;
  cell.rates = simulation.rates;
  cell.heterogeneity = simulation.heterogeneity;
  cell.times = simulation.times;
  cell.rates_redrawn = simulation.resample_rates;
  set_network(cell, ensemble.network, network.size(), simulation.resample_network);
  return ensemble;
}

Tally tally_on_threads(const Ensemble& ensemble, std::uint64_t replicas, int threads) {
  std::atomic<bool> failed = false;
  const SimulatorOptions options = {.stop = &failed};
  std::atomic<std::uint64_t> next = 0;
  std::mutex mutex;
  Tally sum;
  std::exception_ptr first_error;
#pragma omp parallel num_threads(threads)
  try {
    Simulator simulator(options);
    Tally own;
    for (std::uint64_t first = 0; (first = next.fetch_add(block_size)) < replicas;) {
      simulator.run(ensemble, first, std::min(first + block_size, replicas), own);
    }
    const std::lock_guard lock(mutex);
    sum.add(own);
  } catch (...) {
    if (!failed.exchange(true)) first_error = std::current_exception();
  }
  if (first_error) std::rethrow_exception(first_error);
  return sum;
}

}  // namespace

Statistics simulate(const Network& network, const Simulation& simulation) {
  const Ensemble ensemble = ensemble_of(network, simulation);
  const int threads =
      simulation.threads > 0 ? static_cast<int>(simulation.threads) : omp_get_max_threads();
  const Estimates e =
      estimate(ensemble.cell, tally_on_threads(ensemble, simulation.replicas, threads));
  return {e.f.mean, e.f.sem, e.f_std,       e.I.mean,     e.I.sem,
          e.R.mean, e.R.sem, e.t_half.time, e.t_half.sem, e.degrees_of_freedom};
}

}  // namespace bassir
