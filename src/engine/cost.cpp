#include "engine/cost.hpp"

#include <algorithm>

#include "engine/complete.hpp"
#include "engine/listed.hpp"
#include "engine/thresholds.hpp"

namespace bassir {
namespace {

// The times are rough figures from a core with AVX-512, in nanoseconds per replica.

Cost cost_from(std::uint64_t least_bytes, std::uint64_t fast_bytes, double nanoseconds) {
  return {0, std::max(least_bytes, fast_bytes), least_bytes, 1e-9 * block_size * nanoseconds};
}

Cost complete_cost(const Ensemble& ensemble) {
  const double M = ensemble.cell.M;
  if (!CompleteEngine::suits(ensemble))
    return cost_from(ThresholdEngine::bytes_for(ensemble), 0, 150 * M);
  const std::uint64_t least = CompleteEngine::bytes_for(ensemble, 1);
  return cost_from(least, CompleteEngine::bytes_for(ensemble, block_size),
                   (least > 0 ? 30 : 3.5) * M);
}

Cost listed_cost(const Ensemble& ensemble) {
  const Cell& cell = ensemble.cell;
  const NetworkSpec& network = ensemble.network;
  const std::uint64_t edges = listed_edges(network, cell.M);
  const bool directed = network.given ? network.given->graph.directed
                                      : base_of(network).type == NetworkType::ring_one_sided;
  // The edges unless the user's network holds them already, the arcs out of each node, and k_j.
  const std::uint64_t graph = (network.given ? 0 : edges * sizeof(Edge)) +
                              edges * (directed ? 1 : 2) * sizeof(Arc) + 8 * std::uint64_t{cell.M};
  const std::uint64_t own = cell.network_redrawn ? graph : 0;
  const double sweeping =
      cell.M * (cell.heterogeneity.eta > 0 ? 3.0 : 1.5) + 1.6 * static_cast<double>(edges);
  Cost cost = cost_from(own + ListedEngine::bytes_for(ensemble, 1),
                        own + ListedEngine::bytes_for(ensemble, block_size),
                        sweeping * (cell.rates.r_nl > 0 ? 30 : 1));
  cost.shared_bytes = graph - own;
  return cost;
}

}  // namespace

Cost cost_of(const Ensemble& ensemble) {
  Cost cost = ensemble.network.type == NetworkType::complete ? complete_cost(ensemble)
                                                             : listed_cost(ensemble);
  // Each sample has a block's counts, and its part of the table that finds a sample.
  const std::uint64_t samples = ensemble.cell.times.size();
  cost.least_bytes += 200 * samples;
  cost.fast_bytes += 200 * samples;
  cost.seconds_per_block += 30e-9 * static_cast<double>(samples);
  return cost;
}

}  // namespace bassir
