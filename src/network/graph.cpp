#include "network/graph.hpp"

#include <algorithm>

#include "base/stop.hpp"

namespace bassir {

void sort_edges(Graph& graph, const std::atomic<bool>* stop) {
  struct Keyed {
    std::uint32_t key;  // the lower half of `order_key`
    float weight;
  };
  const bool weighted = !graph.weights.empty();
  // A counting sort on the larger end leaves only short runs to compare.
  auto next = zeros<std::uint32_t>(std::size_t{graph.M} + 1, stop);
  each_index(graph.edges.size(), stop,
             [&](std::size_t e) { ++next[std::max(graph.edges[e].from, graph.edges[e].to) + 1]; });
  each_index(graph.M, stop, [&](std::size_t j) { next[j + 1] += next[j]; });
  auto keyed = zeros<Keyed>(graph.edges.size(), stop);
  each_index(keyed.size(), stop, [&](std::size_t e) {
    // An undirected edge loses its direction, which is the lowest bit.
    const std::uint64_t key = order_key(graph.edges[e]) & ~std::uint64_t{!graph.directed};
    keyed[next[key >> 32U]++] = {static_cast<std::uint32_t>(key), weighted ? graph.weights[e] : 1};
  });
  std::uint32_t e = 0;
  for (std::uint32_t larger = 0; larger < graph.M; ++larger) {
    throw_if_stopped(stop);
    std::sort(keyed.begin() + e, keyed.begin() + next[larger],
              [](Keyed a, Keyed b) { return a.key < b.key; });
    for (; e < next[larger]; ++e) {
      graph.edges[e] = edge_with_key(std::uint64_t{larger} << 32U | keyed[e].key);
      if (weighted) graph.weights[e] = keyed[e].weight;
    }
  }
}

void in_strengths(const Graph& graph, std::vector<float>& k, const std::atomic<bool>* stop) {
  // A float would stop counting at 2^24 neighbours.
  const auto sum_in = [&](auto zero, auto weight_of) {
    auto sums = zeros<decltype(zero)>(graph.M, stop);
    each_index(graph.edges.size(), stop, [&](std::size_t e) {
      const auto [from, to] = graph.edges[e];
      sums[to] += weight_of(e);
      if (!graph.directed) sums[from] += weight_of(e);
    });
    k = zeros<float>(graph.M, stop);
    each_index(graph.M, stop, [&](std::size_t j) { k[j] = static_cast<float>(sums[j]); });
  };
  if (graph.weights.empty()) {
    sum_in(0, [](std::size_t) { return 1; });
  } else {
    sum_in(0.0, [&](std::size_t e) { return graph.weights[e]; });
  }
}

std::vector<std::uint32_t> component_of_each_node(std::uint32_t M, std::span<const Edge> edges,
                                                  const std::atomic<bool>* stop) {
  auto parent = zeros<std::uint32_t>(M, stop);
  each_index(M, stop, [&](std::size_t j) { parent[j] = static_cast<std::uint32_t>(j); });
  const auto root = [&](std::uint32_t j) {
    while (parent[j] != j) j = parent[j] = parent[parent[j]];
    return j;
  };
  each_index(edges.size(), stop, [&](std::size_t e) {
    const std::uint32_t a = root(edges[e].from);
    const std::uint32_t b = root(edges[e].to);
    parent[std::max(a, b)] = std::min(a, b);
  });
  // Parents are smaller than their children, so one ascending pass reaches every root.
  each_index(M, stop, [&](std::size_t j) { parent[j] = parent[parent[j]]; });
  return parent;
}

std::uint64_t count_uninfluenced(const Graph& graph, const std::atomic<bool>* stop) {
  std::vector<float> k;
  in_strengths(graph, k, stop);
  return std::count(k.begin(), k.end(), 0.0F);
}

bool is_connected(const Graph& graph, const std::atomic<bool>* stop) {
  if (count_uninfluenced(graph, stop) > 0) return false;
  const auto component = component_of_each_node(graph.M, graph.edges, stop);
  return std::all_of(component.begin(), component.end(), [](auto first) { return first == 0; });
}

}  // namespace bassir
