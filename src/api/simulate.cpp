#include "bassir/simulate.hpp"

#include <fmt/format.h>
#include <omp.h>

#include "api/checks.hpp"
#include "api/definition.hpp"
#include "base/error.hpp"
#include "schedule/scheduler.hpp"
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

Experiment experiment_of(const Network& network, const Simulation& simulation) {
  chosen_instruction_set();  // which refuses a bad BASSIR_SIMD
  Experiment experiment;
  experiment.settings.seed = simulation.seed;
  experiment.settings.replicas = simulation.replicas;
  experiment.ensembles = {ensemble_of(network, simulation)};
  return experiment;
}

std::uint32_t threads_for(const Simulation& simulation) {
  // The scheduler's threads are not nested in the caller's, so OpenMP would not hold them back.
  if (omp_get_active_level() >= omp_get_max_active_levels()) return 1;
  return simulation.threads > 0 ? simulation.threads : omp_get_max_threads();
}

}  // namespace

Statistics simulate(const Network& network, const Simulation& simulation) {
  return simulate(network, simulation, false);
}

Statistics simulate(const Network& network, const Simulation& simulation,
                    const std::atomic<bool>& stop) {
  const Experiment experiment = experiment_of(network, simulation);
  WorkDone work = no_work_done(experiment, {});
  finish_here(experiment, work, threads_for(simulation), &stop);
  const Estimates e = estimate(work.cells[0], work.tallies[0]);
  return {e.f.mean, e.f.sem, e.f_std,       e.I.mean,     e.I.sem,
          e.R.mean, e.R.sem, e.t_half.time, e.t_half.sem, e.degrees_of_freedom};
}

}  // namespace bassir
