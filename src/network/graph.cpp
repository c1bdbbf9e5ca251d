#include "network/graph.hpp"

#include <algorithm>
#include <numeric>

namespace bassir {

void sort_edges(Graph& graph) {
  struct Keyed {
    std::uint32_t key;  // twice the smaller end, plus 1 if the edge points to it
    float weight;
  };
  const bool weighted = !graph.weights.empty();
  // A counting sort on the larger end leaves only short runs to compare.
  std::vector<std::uint32_t> next(std::size_t{graph.M} + 1);
  for (const auto [from, to] : graph.edges) ++next[std::max(from, to) + 1];
  std::partial_sum(next.begin(), next.end(), next.begin());
  std::vector<Keyed> keyed(graph.edges.size());
  for (std::size_t e = 0; e < keyed.size(); ++e) {
    const auto [from, to] = graph.edges[e];
    const std::uint32_t points_down = graph.directed && to < from ? 1 : 0;
    keyed[next[std::max(from, to)]++] = {2 * std::min(from, to) + points_down,
                                         weighted ? graph.weights[e] : 1};
  }
  std::uint32_t e = 0;
  for (std::uint32_t larger = 0; larger < graph.M; ++larger) {
    std::sort(keyed.begin() + e, keyed.begin() + next[larger],
              [](Keyed a, Keyed b) { return a.key < b.key; });
    for (; e < next[larger]; ++e) {
      const std::uint32_t smaller = keyed[e].key / 2;
      graph.edges[e] = keyed[e].key % 2 == 1 ? Edge{larger, smaller} : Edge{smaller, larger};
      if (weighted) graph.weights[e] = keyed[e].weight;
    }
  }
}

void in_strengths(const Graph& graph, std::vector<float>& k) {
  // A float would stop counting at 2^24 neighbours.
  const auto sum_in = [&](auto zero, auto weight_of) {
    std::vector<decltype(zero)> sums(graph.M);
    for (std::size_t e = 0; e < graph.edges.size(); ++e) {
      const auto [from, to] = graph.edges[e];
      sums[to] += weight_of(e);
      if (!graph.directed) sums[from] += weight_of(e);
    }
    k.assign(sums.begin(), sums.end());
  };
  if (graph.weights.empty()) {
    sum_in(0, [](std::size_t) { return 1; });
  } else {
    sum_in(0.0, [&](std::size_t e) { return graph.weights[e]; });
  }
}

std::vector<std::uint32_t> component_of_each_node(const Graph& graph) {
  std::vector<std::uint32_t> parent(graph.M);
  std::iota(parent.begin(), parent.end(), 0U);
  const auto root = [&](std::uint32_t j) {
    while (parent[j] != j) j = parent[j] = parent[parent[j]];
    return j;
  };
  for (const auto [from, to] : graph.edges) {
    const std::uint32_t a = root(from);
    const std::uint32_t b = root(to);
    parent[std::max(a, b)] = std::min(a, b);
  }
  // Parents are smaller than their children, so one ascending pass reaches every root.
  for (std::uint32_t& ancestor : parent) ancestor = parent[ancestor];
  return parent;
}

bool is_connected(const Graph& graph) {
  std::vector<float> k;
  in_strengths(graph, k);
  if (std::find(k.begin(), k.end(), 0.0F) != k.end()) return false;
  const auto component = component_of_each_node(graph);
  return std::all_of(component.begin(), component.end(), [](auto first) { return first == 0; });
}

}  // namespace bassir
