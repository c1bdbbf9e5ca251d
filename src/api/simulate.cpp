#include "bassir/simulate.hpp"

#include <fmt/format.h>
#include <omp.h>

#include <cmath>

#include "api/checks.hpp"
#include "api/definition.hpp"
#include "base/error.hpp"
#include "engine/method.hpp"
#include "findings/datasets.hpp"
#include "findings/quantities.hpp"
#include "model/spell.hpp"
#include "schedule/scheduler.hpp"

namespace bassir {
namespace {

void set_initial(Cell& cell, const SimulationOptions& options) {
  const double initial = options.initial;
  if (cell.seeding == Seeding::table) {
    if (initial == 0 && (options.seeding == Seeding::random || options.seeding == Seeding::table))
      return;
    throw KeyError("initial",
                   "the network names its initial adopters; expected neither initial nor seeding");
  }
  if (!is_scale(initial) || initial > max_nodes ||
      (initial >= 1 && initial != std::floor(initial))) {
    throw KeyError(
        "initial",
        fmt::format("expected a whole number of nodes, or below 1 a fraction of M, not {}",
                    initial));
  }
  cell.initial = nodes_for(initial, cell.M);
  cell.seeding = options.seeding;
}

Experiment experiment_of(const Network& network, const Simulation& simulation,
                         const SimulationOptions& options, const Scenario& scenario) {
  Ensemble ensemble = {
      checked_cell(simulation.rates, simulation.heterogeneity, options.coupling, simulation.times),
      network.definition().spec, simulation.seed};
  Cell& cell = ensemble.cell;
  cell.rates_redrawn = simulation.resample_rates;
  cell.sampling = options.sampling;
  cell.influence = options.influence;
  cell.campaign = named(scenario.campaign, "campaign");
  cell.spell = named(scenario.spell, "spell");
  cell.population = named(scenario.population, "population");
  require_within(scales, "deadline", scenario.deadline);
  if (scenario.deadline > 0 && options.seeding != Seeding::best)
    throw InputError("deadline: it needs the seeding best");
  cell.deadline = scenario.deadline > 0 ? scenario.deadline : cell.times.back();
  cell.causes = scenario.causes;
  cell.size_times = scenario.size_times;
  if (!cell.size_times.empty()) check_times("size_times", cell.size_times);
  cell.node_times = options.node_times;
  if (!cell.node_times.empty()) check_times("node_times", cell.node_times);
  set_network(ensemble, network.size(), simulation.resample_network);
  try {
    set_initial(cell, options);
    finish_ensemble(ensemble);
    if (cell.seeding == Seeding::best && cell.deadline == 0)
      throw KeyError("deadline", "expected a time above 0");
    method_of(ensemble);
    check_recorded(cell, 1, cell.M, cell.segments().size(), cell.times.size());
  } catch (const KeyError& error) {
    throw InputError(fmt::format("{}: {}", error.key, error.what()));
  }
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
  return simulate(network, simulation, options, {});
}

Statistics simulate(const Network& network, const Simulation& simulation,
                    const SimulationOptions& options, const Scenario& scenario) {
  if (!options.node_times.empty())
    throw InputError("node_times: only simulate_datasets returns single nodes");
  if (scenario.causes || !scenario.size_times.empty())
    throw InputError("causes, size_times: only simulate_datasets returns these");
  const Experiment experiment = experiment_of(network, simulation, options, scenario);
  WorkDone work = no_work_done(experiment, {});
  LocalRun(experiment, threads_for(simulation)).finish(work, options.stop);
  const Estimates e = estimate(work.cells[0], work.tallies[0]);
  return {e.f.mean, e.f.sem, e.f_std,       e.I.mean,     e.I.sem,
          e.R.mean, e.R.sem, e.t_half.time, e.t_half.sem, e.degrees_of_freedom};
}

std::map<std::string, Dataset> simulate_datasets(const Network& network,
                                                 const Simulation& simulation,
                                                 const SimulationOptions& options) {
  return simulate_datasets(network, simulation, options, {});
}

std::map<std::string, Dataset> simulate_datasets(const Network& network,
                                                 const Simulation& simulation,
                                                 const SimulationOptions& options,
                                                 const Scenario& scenario) {
  const Experiment experiment = experiment_of(network, simulation, options, scenario);
  const LocalRun run(experiment, threads_for(simulation), dataset_bytes(experiment));
  Result result = new_result(experiment, {}, options.stop);
  run.finish(result, options.stop);
  std::map<std::string, Dataset> datasets;
  each_finding(result, judge_cells(result.evidence()), [&](const Findings& cell) {
    for (const CurveQuantity& curve : curve_quantities())
      datasets.emplace(curve.name, curve.of(cell));
    for (const CellQuantity& quantity : cell_quantities()) {
      std::visit([&](auto value) { datasets.emplace(quantity.name, value); }, quantity.of(cell));
    }
  });
  const auto add_counts = [&](std::string_view name, const auto& counts) {
    datasets.emplace(name, std::vector<double>(counts.begin(), counts.end()));
  };
  for (const auto& table : result.nodes) add_counts("nodes/k", table->k);
  if (const BestNodes& best = result.cells[0].best; !best.empty()) {
    add_counts("seeds/node", best.numbers);
    datasets.emplace("seeds/guarantee", best.guarantee);
  }
  if (result.cells[0].has_segments()) add_counts("segments/nodes", result.cells[0].segment_nodes);
  for (const ObserverEntry* observer : observers) {
    if (!observer->is_asked(result.cells[0])) continue;
    for (const SumArray* array : observer->sums) {
      if (array->is_reported) add_counts(array->path, result.tallies[0][*array].totals<1>());
    }
    if (observer->estimates.empty()) continue;
    auto values = observer->estimate(result.cells[0], result.tallies[0]);
    for (std::size_t n = 0; n < values.size(); ++n)
      datasets.emplace(observer->estimates[n].path, std::move(values[n]));
  }
  return datasets;
}

}  // namespace bassir
