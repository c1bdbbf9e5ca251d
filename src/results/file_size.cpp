#include <algorithm>

#include "results/hdf5_output.hpp"
#include "results/writer.hpp"

namespace bassir {
namespace {

// Measured: the headers of the datasets, and a cell's numbers and strings that have no time axis.
constexpr double fixed_bytes = 70'000;
constexpr double bytes_per_cell = 900;
/// t, the nine estimates and the five exact curves.
constexpr double curve_count = 15;

double width(double largest) {
  const auto clamped = static_cast<std::uint64_t>(std::min(largest, 1e19));
  return static_cast<double>(hdf5::narrowest_bytes(clamped));
}

}  // namespace

std::uint64_t expected_file_bytes(const Experiment& experiment) {
  const Settings& settings = experiment.settings;
  const auto replicas = static_cast<double>(settings.most_replicas());
  double M = 0, fixed = 0, redrawn = 0;
  for (const Ensemble& ensemble : experiment.ensembles) {
    M = std::max<double>(M, ensemble.cell.M);
    ++(ensemble.cell.network_redrawn ? redrawn : fixed);
  }
  const double cells = fixed + redrawn;
  const double per_batch = std::max(replicas / batch_count, redrawn > 0 ? block_size : 1.0);
  const double kept = std::min(static_cast<double>(settings.keep), replicas);
  const double bytes_per_sample =
      cells * ((curve_count + 2 * kept) * sizeof(double) + 3 * (width(M * M * replicas) + 1)) +
      (cells + redrawn) * batch_count * width(M * per_batch) + fixed * width(M * replicas);
  const auto samples = static_cast<double>(experiment.ensembles.at(0).cell.times.size());
  const auto text = static_cast<double>(settings.as_given.size() + settings.as_resolved.size());
  return static_cast<std::uint64_t>(fixed_bytes + 2 * text + cells * bytes_per_cell +
                                    samples * bytes_per_sample);
}

}  // namespace bassir
