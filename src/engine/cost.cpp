#include "engine/cost.hpp"

#include <algorithm>

#include "engine/complete.hpp"
#include "engine/direct.hpp"
#include "engine/listed.hpp"
#include "engine/method.hpp"
#include "engine/thresholds.hpp"
#include "network/catalog.hpp"

namespace bassir {
namespace {

// The times are rough figures from a core with AVX-512, in nanoseconds per replica.

Cost side_by_side(std::uint64_t least_bytes, std::uint64_t fast_bytes, double nanoseconds) {
  return {0, std::max(least_bytes, fast_bytes), least_bytes, 1e-9 * block_size * nanoseconds};
}

Cost one_by_one(std::uint64_t bytes, double nanoseconds) {
  return {0, bytes, bytes, 1e-9 * block_size * nanoseconds, 1};
}

Cost listed_cost(const Ensemble& ensemble, Method method) {
  const Cell& cell = ensemble.cell;
  const NetworkSpec& network = ensemble.network;
  const std::uint64_t edges = listed_edges(network, cell.M);
  const bool directed = entry_of(network).is_directed(network);
  // The edges unless the user's network holds them already, the arcs out of each node, and k_j.
  const std::uint64_t graph = (network.given ? 0 : edges * sizeof(Edge)) +
                              edges * (directed ? 1 : 2) * sizeof(Arc) + 8 * std::uint64_t{cell.M};
  const std::uint64_t own = cell.network_redrawn ? graph : 0;
  const std::uint64_t least = own + ListedEngine::bytes_for(ensemble, method, 1);
  const double sweeping =
      cell.M * (cell.heterogeneity.eta > 0 ? 3.0 : 1.5) + 1.6 * static_cast<double>(edges);
  Cost cost = ListedEngine::can_sweep(ensemble, method)
                  ? side_by_side(least, own + ListedEngine::bytes_for(ensemble, method, block_size),
                                 sweeping)
                  : one_by_one(least, sweeping * (method == Method::listed ? 30 : 100));
  cost.shared_bytes = graph - own;
  return cost;
}

Cost engine_cost(const Ensemble& ensemble) {
  const double M = ensemble.cell.M;
  const bool equal = has_equal_rates(ensemble);
  const Method method = method_of(ensemble);
  switch (method) {
    case Method::chain:
      return side_by_side(CompleteEngine::bytes_for(ensemble, 1),
                          CompleteEngine::bytes_for(ensemble, block_size), (equal ? 3.5 : 30) * M);
    case Method::thresholds:
      return one_by_one(ThresholdEngine::bytes_for(ensemble), 150 * M);
    case Method::direct:
      return one_by_one(DirectEngine::bytes_for(ensemble), (equal ? 60 : 500) * M);
    case Method::listed:
    case Method::fine_events:
      break;
  }
  return listed_cost(ensemble, method);
}

}  // namespace

Cost cost_of(const Ensemble& ensemble) {
  Cost cost = engine_cost(ensemble);
  // Each sample has a block's counts, and its part of the table that finds a sample.
  const std::uint64_t samples = ensemble.cell.times.size();
  cost.least_bytes += 200 * samples;
  cost.fast_bytes += 200 * samples;
  cost.seconds_per_block += 30e-9 * static_cast<double>(samples);
  return cost;
}

}  // namespace bassir
