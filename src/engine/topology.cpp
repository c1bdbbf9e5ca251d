#include "engine/topology.hpp"

#include "base/stop.hpp"
#include "network/spec.hpp"

namespace bassir {
namespace {

std::shared_ptr<const Graph> graph_of(const Ensemble& ensemble, std::uint32_t block,
                                      const std::atomic<bool>* stop) {
  if (const auto& given = ensemble.network.given) return {given, &given->graph};
  return std::make_shared<Graph>(
      generate(ensemble.network, ensemble.cell.M, ensemble.seed.value, block, stop));
}

bool is_local(const Graph& graph, const std::atomic<bool>* stop) {
  std::size_t inside = 0;
  each_index(graph.edges.size(), stop, [&](std::size_t e) {
    inside += graph.edges[e].from / tile_nodes == graph.edges[e].to / tile_nodes ? 1 : 0;
  });
  return 4 * inside >= 3 * graph.edges.size();
}

OutArcs list_arcs(const Graph& graph, bool reversed, const std::atomic<bool>* stop) {
  const std::size_t edges = graph.edges.size();
  const bool forth = !reversed, back = reversed || !graph.directed;
  OutArcs out;
  out.first = zeros<std::uint32_t>(std::size_t{graph.M} + 1, stop);
  each_index(edges, stop, [&](std::size_t e) {
    if (forth) ++out.first[graph.edges[e].from];
    if (back) ++out.first[graph.edges[e].to];
  });
  each_index(graph.M, stop, [&](std::size_t j) { out.first[j + 1] += out.first[j]; });
  out.arcs = zeros<Arc>(out.first.back(), stop);
  // Filling from the back turns each node's end into its start.
  each_index(edges, stop, [&](std::size_t filled) {
    const auto e = static_cast<std::uint32_t>(edges - 1 - filled);
    const auto [from, to] = graph.edges[e];
    if (forth) out.arcs[--out.first[from]] = {to, e};
    if (back) out.arcs[--out.first[to]] = {from, e};
  });
  return out;
}

}  // namespace

Topology::Topology(const Ensemble& ensemble, std::uint32_t block, const std::atomic<bool>* stop)
    : graph_(graph_of(ensemble, block, stop)),
      connected_(is_always_connected(ensemble.network) || is_connected(*graph_, stop)),
      local_(is_local(*graph_, stop)),
      spec_(ensemble.network) {
  if (ensemble.cell.influence == Influence::fraction) {
    in_strengths(*graph_, k_, stop);
  } else {
    k_.assign(graph_->M, spec_.given && graph_->weights.empty() ? 1 / spec_.given->mean_weight : 1);
  }
}

const std::vector<std::uint32_t>& Topology::numbers() const {
  const std::lock_guard lock(listing_);
  if (numbers_.empty()) numbers_ = node_numbers(spec_, graph_->M);
  return numbers_;
}

const OutArcs& Topology::out_arcs(const std::atomic<bool>* stop) const {
  const std::lock_guard lock(listing_);
  if (out_arcs_.first.empty()) out_arcs_ = list_arcs(*graph_, false, stop);
  return out_arcs_;
}

const OutArcs& Topology::in_arcs(const std::atomic<bool>* stop) const {
  if (!graph_->directed) return out_arcs(stop);
  const std::lock_guard lock(listing_);
  if (in_arcs_.first.empty()) in_arcs_ = list_arcs(*graph_, true, stop);
  return in_arcs_;
}

}  // namespace bassir
