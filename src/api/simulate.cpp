#include "bassir/simulate.hpp"

#include <fmt/format.h>
#include <omp.h>

#include "api/checks.hpp"
#include "api/definition.hpp"
#include "base/error.hpp"
#include "findings/quantities.hpp"
#include "schedule/scheduler.hpp"

namespace bassir {
namespace {

Experiment experiment_of(const Network& network, const Simulation& simulation, Sampling sampling) {
  Ensemble ensemble = {checked_cell(simulation.rates, simulation.heterogeneity, simulation.times),
                       network.definition().spec, simulation.seed};
  ensemble.cell.rates_redrawn = simulation.resample_rates;
  ensemble.cell.sampling = sampling;
  set_network(ensemble.cell, ensemble.network, network.size(), simulation.resample_network);
  if (simulation.replicas < 1 || simulation.replicas > max_replicas) {
    throw InputError(
        fmt::format("replicas is {}: expected 1 to {}", simulation.replicas, max_replicas));
  }
  Experiment experiment = {{}, {ensemble}, {}};
  experiment.settings.seed = simulation.seed;
  experiment.settings.replicas = simulation.replicas;
  return experiment;
}

std::uint32_t threads_for(const Simulation& simulation) {
  // The scheduler's threads are not nested in the caller's, so OpenMP would not hold them back.
  if (omp_get_active_level() >= omp_get_max_active_levels()) return 1;
  return simulation.threads > 0 ? simulation.threads : omp_get_max_threads();
}

}  // namespace

Statistics simulate(const Network& network, const Simulation& simulation) {
  return simulate(network, simulation, {});
}

Statistics simulate(const Network& network, const Simulation& simulation,
                    const SimulationOptions& options) {
  const Experiment experiment = experiment_of(network, simulation, options.sampling);
  WorkDone work = no_work_done(experiment, {});
  finish_here(experiment, work, threads_for(simulation), options.stop);
  const Estimates e = estimate(work.cells[0], work.tallies[0]);
  return {e.f.mean, e.f.sem, e.f_std,       e.I.mean,     e.I.sem,
          e.R.mean, e.R.sem, e.t_half.time, e.t_half.sem, e.degrees_of_freedom};
}

std::map<std::string, Dataset> simulate_datasets(const Network& network,
                                                 const Simulation& simulation,
                                                 const SimulationOptions& options) {
  const Experiment experiment = experiment_of(network, simulation, options.sampling);
  Result result = new_result(experiment, {});
  finish_here(experiment, result, threads_for(simulation), options.stop);
  std::map<std::string, Dataset> datasets;
  each_finding(result, judge_cells(result.evidence()), [&](const Findings& cell) {
    for (const CurveQuantity& curve : curve_quantities())
      datasets.emplace(curve.name, curve.of(cell));
    for (const CellQuantity& quantity : cell_quantities()) {
      std::visit([&](auto value) { datasets.emplace(quantity.name, value); }, quantity.of(cell));
    }
  });
  return datasets;
}

}  // namespace bassir
