#pragma once

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <span>
#include <vector>

#include "model/cell.hpp"

namespace bassir {

/// Arcs must fit 32 bits.
inline constexpr std::uint32_t max_edges = 2'000'000'000;

/// `from` influences `to`; in an undirected graph also the reverse, and `from` is the smaller.
struct Edge {
  std::uint32_t from = 0;
  std::uint32_t to = 0;

  bool operator==(const Edge&) const = default;
};

/// Orders edges by larger end, then smaller end, then direction. The larger end is its upper half.
inline std::uint64_t order_key(Edge edge) {
  const auto [smaller, larger] = std::minmax(edge.from, edge.to);
  return std::uint64_t{larger} << 32U | smaller << 1U | (edge.to < edge.from ? 1U : 0U);
}

inline Edge edge_with_key(std::uint64_t key) {
  const auto larger = static_cast<std::uint32_t>(key >> 32U);
  const std::uint32_t smaller = static_cast<std::uint32_t>(key) / 2;
  return key % 2 == 1 ? Edge{larger, smaller} : Edge{smaller, larger};
}

/// A graph on nodes 0 to M - 1, without loops or repeated edges.
///
/// An edge's position selects its random numbers, so the order is part of the stream. The engines
/// need the larger end of the edges never to decrease along the list.
struct Graph {
  std::uint32_t M = 0;
  bool directed = false;
  std::vector<Edge> edges;
  std::vector<float> weights;  ///< positive, one per edge; empty if unweighted

  bool operator==(const Graph&) const = default;
};

// These throw `Stopped` soon after `stop` is set.

/// Puts the edges in the order of `order_key`, whatever order they came in.
void sort_edges(Graph& graph, const std::atomic<bool>* stop = nullptr);

/// k_j: the number of nodes that influence j, or the sum of their weights.
void in_strengths(const Graph& graph, std::vector<float>& k,
                  const std::atomic<bool>* stop = nullptr);

/// The nodes with k_j = 0.
std::uint64_t count_uninfluenced(const Graph& graph, const std::atomic<bool>* stop = nullptr);

/// For each node, the smallest node of its weak component.
std::vector<std::uint32_t> component_of_each_node(std::uint32_t M, std::span<const Edge> edges,
                                                  const std::atomic<bool>* stop = nullptr);

/// Whether the graph is weakly connected and has no k_j = 0, as the conjecture assumes.
bool is_connected(const Graph& graph, const std::atomic<bool>* stop = nullptr);

}  // namespace bassir
