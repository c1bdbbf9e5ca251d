#include "engine/topology.hpp"

#include <algorithm>
#include <numeric>

#include "network/generators.hpp"

namespace bassir {
namespace {

std::shared_ptr<const Graph> graph_of(const Ensemble& ensemble, std::uint32_t block) {
  if (const auto& given = ensemble.network.given) return {given, &given->graph};
  return std::make_shared<Graph>(generate(ensemble.network, ensemble.cell.M, ensemble.seed, block));
}

bool is_local(const Graph& graph) {
  const auto inside = std::count_if(graph.edges.begin(), graph.edges.end(), [](Edge edge) {
    return edge.from / tile_nodes == edge.to / tile_nodes;
  });
  return 4 * inside >= 3 * std::ssize(graph.edges);
}

OutArcs list_arcs(const Graph& graph) {
  OutArcs out;
  out.first.resize(std::size_t{graph.M} + 1);
  for (const auto [from, to] : graph.edges) {
    ++out.first[from];
    if (!graph.directed) ++out.first[to];
  }
  std::partial_sum(out.first.begin(), out.first.end(), out.first.begin());
  out.arcs.resize(out.first.back());
  // Filling from the back turns each node's end into its start.
  for (auto e = static_cast<std::uint32_t>(graph.edges.size()); e-- > 0;) {
    const auto [from, to] = graph.edges[e];
    out.arcs[--out.first[from]] = {to, e};
    if (!graph.directed) out.arcs[--out.first[to]] = {from, e};
  }
  return out;
}

}  // namespace

Topology::Topology(const Ensemble& ensemble, std::uint32_t block)
    : graph_(graph_of(ensemble, block)),
      connected_(is_always_connected(ensemble.network) || is_connected(*graph_)),
      local_(is_local(*graph_)) {
  in_strengths(*graph_, k_);
}

const OutArcs& Topology::out_arcs() const {
  std::call_once(has_out_arcs_, [this] { out_arcs_ = list_arcs(*graph_); });
  return out_arcs_;
}

}  // namespace bassir
