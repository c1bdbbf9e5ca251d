#include "engine/ensemble.hpp"

#include <algorithm>
#include <numeric>

namespace bassir {
namespace {

void take_mean(const std::vector<float>& column, double& rate) {
  if (column.empty()) return;
  rate = std::accumulate(column.begin(), column.end(), 0.0) / static_cast<double>(column.size());
}

}  // namespace

void set_network(Cell& cell, const NetworkSpec& network, std::uint64_t M, bool resample_network) {
  cell.M = simulated_size(network, M);
  cell.network = canonical_name(network);
  cell.network_redrawn = resample_network && is_random(network);
  const GivenNetwork* given = network.given.get();
  cell.weighted = given != nullptr && !given->graph.weights.empty();
  cell.own_rates = given != nullptr && !given->rates.empty();
  if (!cell.own_rates) return;
  take_mean(given->rates.p, cell.rates.p);
  take_mean(given->rates.q, cell.rates.q);
  take_mean(given->rates.r, cell.rates.r);
}

void leave_long_work(const Ensemble& ensemble, BlockCounts& counts) {
  constexpr std::uint64_t most_work = 1U << 18U;
  const std::uint64_t each = ensemble.cell.M + listed_edges(ensemble.network, ensemble.cell.M);
  const auto lanes = static_cast<std::uint32_t>(std::max<std::uint64_t>(most_work / each, 1));
  counts.end_lane = std::min(counts.end_lane, counts.first_lane + lanes);
}

}  // namespace bassir
