#include "engine/cost.hpp"

#include <algorithm>

#include "engine/complete.hpp"
#include "engine/listed.hpp"

namespace bassir {
namespace {

/// The edges unless the user's network holds them already, k_j, and the arcs out of each node.
std::uint64_t topology_bytes(const Ensemble& ensemble, std::uint64_t edges) {
  const NetworkSpec& network = ensemble.network;
  const bool directed = network.given ? network.given->graph.directed
                                      : base_of(network).type == NetworkType::ring_one_sided;
  return (network.given ? 0 : edges * sizeof(Edge)) + edges * (directed ? 1 : 2) * sizeof(Arc) +
         8 * std::uint64_t{ensemble.cell.M};
}

/// Rough figures from a core with AVX-512.
double nanoseconds_per_replica(const Ensemble& ensemble, std::uint64_t edges) {
  const Cell& cell = ensemble.cell;
  const bool unequal = cell.heterogeneity.eta > 0;
  const double counting = static_cast<double>(cell.times.size());
  if (ensemble.network.type == NetworkType::complete)
    return 10 * counting + cell.M * (unequal ? 20.0 : 2.5);
  const double sweeping = cell.M * (unequal ? 2.5 : 1.5) + static_cast<double>(edges);
  return 2 * counting + sweeping * (cell.rates.r_nl > 0 ? 30 : 1);
}

}  // namespace

Cost cost_of(const Ensemble& ensemble) {
  const Cell& cell = ensemble.cell;
  const std::uint64_t edges = listed_edges(ensemble.network, cell.M);
  const bool complete = ensemble.network.type == NetworkType::complete;
  const auto engine_bytes = complete ? CompleteEngine::bytes_for : ListedEngine::bytes_for;
  const std::uint64_t graph = complete ? 0 : topology_bytes(ensemble, edges);
  // A block's counts, and the table that finds a sample.
  const std::uint64_t own = 200 * cell.times.size() + (cell.network_redrawn ? graph : 0);
  Cost cost;
  cost.shared_bytes = cell.network_redrawn ? 0 : graph;
  cost.least_bytes = own + engine_bytes(ensemble, 1);
  cost.fast_bytes = std::max(cost.least_bytes, own + engine_bytes(ensemble, block_size));
  cost.seconds_per_block = 1e-9 * block_size * nanoseconds_per_replica(ensemble, edges);
  return cost;
}

}  // namespace bassir
