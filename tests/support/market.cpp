#include "support/solvers.hpp"

namespace bassir::support {

Market::Market(const Graph& graph, const Rates& rates, const NodeRates& own, Influence influence)
    : nodes(graph.M, rates) {
  for (std::size_t j = 0; j < own.p.size(); ++j) nodes[j].p = own.p[j];
  for (std::size_t j = 0; j < own.q.size(); ++j) nodes[j].q = own.q[j];
  for (std::size_t j = 0; j < own.r.size(); ++j) nodes[j].r = own.r[j];
  for (std::size_t i = 0; i < graph.edges.size(); ++i) {
    const auto [from, to] = graph.edges[i];
    const double weight = graph.weights.empty() ? 1 : graph.weights[i];
    arcs.push_back({from, to, weight});
    if (!graph.directed) arcs.push_back({to, from, weight});
  }
  if (influence == Influence::count) return;
  std::vector<double> k(graph.M);
  for (const Arc& arc : arcs) k[arc.to] += arc.share;
  for (Arc& arc : arcs) arc.share /= k[arc.to];
}

Graph complete_graph(std::uint32_t M) {
  Graph graph;
  graph.M = M;
  for (std::uint32_t to = 0; to < M; ++to) {
    for (std::uint32_t from = 0; from < to; ++from) graph.edges.push_back({from, to});
  }
  return graph;
}

}  // namespace bassir::support
