#include <algorithm>
#include <cmath>
#include <set>

#include "engine/graph_cache.hpp"
#include "findings/quantities.hpp"
#include "results/hdf5_output.hpp"
#include "results/writer.hpp"

namespace bassir {
namespace {

// Measured: the headers of the datasets, and a cell's numbers and strings that have no time axis.
constexpr double fixed_bytes = 80'000;
constexpr double bytes_per_cell = 1150;

double width(double largest) {
  const auto clamped = static_cast<std::uint64_t>(std::min(largest, 1e19));
  return static_cast<double>(hdf5::narrowest_bytes(clamped));
}

double node_bytes(const Experiment& experiment) {
  const std::vector<Ensemble>& ensembles = experiment.ensembles;
  const auto times = static_cast<double>(ensembles[0].cell.node_times.size());
  if (times == 0) return 0;
  const double for_each_cell = node_samples(ensembles) / static_cast<double>(ensembles.size());
  const auto replicas = static_cast<double>(experiment.settings.most_replicas());
  double bytes = 0, label_bytes = 0;
  std::set<NetworkKey> graphs;
  for (const Ensemble& ensemble : ensembles) {
    bytes += for_each_cell * 2 * sizeof(double);
    for (const SumArray& array : sum_arrays()) {
      if (!array.by.node || !array.is_in(ensemble.cell)) continue;
      bytes += for_each_cell * width(replicas * std::pow(block_size, array.power - 1));
    }
    if (!graphs.insert(network_key(ensemble)).second || !ensemble.network.given) continue;
    label_bytes += 2 * static_cast<double>(ensemble.network.given->labels.size());
  }
  // Measured: what HDF5 adds to a string.
  const double for_each_graph = 3.0 * sizeof(double) + (label_bytes > 0 ? 38 : 0);
  return bytes + label_bytes +
         for_each_cell / times *
             (sizeof(double) + static_cast<double>(graphs.size()) * for_each_graph);
}

}  // namespace

std::uint64_t expected_file_bytes(const Experiment& experiment) {
  const Settings& settings = experiment.settings;
  const auto replicas = static_cast<double>(settings.most_replicas());
  double M = 0, per_batch = std::max(replicas / batch_count, 1.0);
  for (const Ensemble& ensemble : experiment.ensembles) {
    M = std::max<double>(M, ensemble.cell.M);
    if (ensemble.cell.has_dependent_replicas()) per_batch = std::max<double>(per_batch, block_size);
  }
  const auto cells = static_cast<double>(experiment.ensembles.size());
  const double kept = std::min(static_cast<double>(settings.keep), replicas);
  const auto curves = static_cast<double>(curve_quantities().size() + 1);  // with t
  double bytes_per_sample = cells * (curves + 2 * kept) * sizeof(double);
  for (const SumArray& array : sum_arrays()) {
    const double largest = std::pow(M, array.power) * (array.by.batch ? per_batch : replicas);
    const double bytes = (array.by.batch ? batch_count : 1.0) * (width(largest) + array.is_wide());
    for (const Ensemble& ensemble : experiment.ensembles) {
      if (array.by.sample && array.is_in(ensemble.cell)) bytes_per_sample += bytes;
    }
  }
  const auto samples = static_cast<double>(experiment.ensembles.at(0).cell.times.size());
  const auto text = static_cast<double>(settings.as_given.size() + settings.as_resolved.size());
  return static_cast<std::uint64_t>(fixed_bytes + 2 * text + cells * bytes_per_cell +
                                    samples * bytes_per_sample + node_bytes(experiment));
}

}  // namespace bassir
