#include <algorithm>

#include "findings/datasets.hpp"
#include "findings/output.hpp"
#include "findings/quantities.hpp"
#include "observers/observer.hpp"
#include "results/writer.hpp"

namespace bassir {
namespace {

// Measured: the headers of the datasets, and a cell's numbers and strings that have no time axis.
constexpr double fixed_bytes = 92'000;
constexpr double bytes_per_cell = 1500;

double width(double largest) {
  const auto clamped = static_cast<std::uint64_t>(std::min(largest, 1e19));
  return static_cast<double>(output::narrowest_bytes(clamped));
}

/// The axis of the nodes, and the table of each network.
double node_table_bytes(std::span<const Ensemble> ensembles) {
  if (!names_nodes(ensembles[0].cell)) return 0;
  double label_bytes = 0;
  MapByNetwork<bool> graphs;
  for (const Ensemble& ensemble : ensembles) {
    if (!graphs.try_emplace(ensemble).second || !ensemble.network.given) continue;
    label_bytes += 2 * static_cast<double>(ensemble.network.given->labels.size());
  }
  // Measured: what HDF5 adds to a string.
  const double for_each_graph = 3.0 * sizeof(double) + (label_bytes > 0 ? 38 : 0);
  return label_bytes + padded_size({{}, {}, {&node_axis}}, ensembles) *
                           (sizeof(double) + static_cast<double>(graphs.size()) * for_each_graph);
}

double sum_bytes(const SumArray& array, const Experiment& experiment) {
  const auto replicas = static_cast<double>(experiment.settings.most_replicas());
  double owners = 0, most = 0, per_batch = std::max(replicas / batch_count, 1.0);
  for (const Ensemble& ensemble : experiment.ensembles) {
    owners += array.among->has(ensemble.cell) ? 1 : 0;
    most = std::max(most, static_cast<double>(array.most(ensemble.cell)));
    if (ensemble.cell.has_dependent_replicas()) per_batch = std::max<double>(per_batch, block_size);
  }
  const double for_each_entry =
      array.is_by_replica
          ? static_cast<double>(experiment.ensembles[0].cell.keep * sizeof(double))
          : width(most * (array.has(batch_axis) ? per_batch : replicas)) + (array.is_wide ? 1 : 0);
  return owners * padded_size(array, experiment.ensembles) * for_each_entry;
}

}  // namespace

std::uint64_t expected_file_bytes(const Experiment& experiment) {
  const Settings& settings = experiment.settings;
  const Cell& first = experiment.ensembles.at(0).cell;
  const auto cells = static_cast<double>(experiment.ensembles.size());
  const std::size_t curve_values = (curve_quantities().size() + 1) * first.times.size();  // with t
  double bytes = fixed_bytes + node_table_bytes(experiment.ensembles) +
                 2 * static_cast<double>(settings.as_given.size() + settings.as_resolved.size()) +
                 cells * (bytes_per_cell + static_cast<double>(curve_values * sizeof(double)));
  constexpr double bytes_per_seed = 60;  // its number, and its label twice
  bytes += cells * bytes_per_seed * padded_size({{}, {}, {&seed_axis}}, experiment.ensembles);
  for (const Ensemble& ensemble : experiment.ensembles)
    bytes += 2 * static_cast<double>(definition_bytes(ensemble.cell));
  for (const ObserverEntry* observer : observers) {
    if (!observer->is_for && !observer->is_asked(first)) continue;
    for (const Array* array : observer->reported())
      bytes += cells * padded_size(*array, experiment.ensembles) * sizeof(double);
    for (const SumArray* array : observer->sums) {
      if (array->is_long() && !array->is_reported) bytes += sum_bytes(*array, experiment);
    }
  }
  return static_cast<std::uint64_t>(bytes);
}

}  // namespace bassir
