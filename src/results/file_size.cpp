#include <algorithm>
#include <cmath>

#include "findings/quantities.hpp"
#include "results/hdf5_output.hpp"
#include "results/writer.hpp"

namespace bassir {
namespace {

// Measured: the headers of the datasets, and a cell's numbers and strings that have no time axis.
constexpr double fixed_bytes = 70'000;
constexpr double bytes_per_cell = 900;

double width(double largest) {
  const auto clamped = static_cast<std::uint64_t>(std::min(largest, 1e19));
  return static_cast<double>(hdf5::narrowest_bytes(clamped));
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
    const double bytes = static_cast<double>(array.size(1)) * (width(largest) + array.is_wide());
    for (const Ensemble& ensemble : experiment.ensembles) {
      if (array.by.sample && array.is_in(ensemble.cell)) bytes_per_sample += bytes;
    }
  }
  const auto samples = static_cast<double>(experiment.ensembles.at(0).cell.times.size());
  const auto text = static_cast<double>(settings.as_given.size() + settings.as_resolved.size());
  return static_cast<std::uint64_t>(fixed_bytes + 2 * text + cells * bytes_per_cell +
                                    samples * bytes_per_sample);
}

}  // namespace bassir
