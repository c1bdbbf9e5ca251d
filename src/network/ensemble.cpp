#include "network/ensemble.hpp"

#include <algorithm>
#include <numeric>

#include "network/catalog.hpp"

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
  cell.all_influenced = entry_of(network).influences_all(network);
  if (network.type == NetworkType::complete) cell.sampling = Sampling::independent;
  const GivenNetwork* given = network.given.get();
  cell.weighted = given != nullptr && !given->graph.weights.empty();
  cell.own_rates = given != nullptr && !given->rates.empty();
  if (!cell.own_rates) return;
  take_mean(given->rates.p, cell.rates.p);
  take_mean(given->rates.q, cell.rates.q);
  take_mean(given->rates.r, cell.rates.r);
}

}  // namespace bassir
