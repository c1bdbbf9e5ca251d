#include "network/random_graphs.hpp"

#include <algorithm>
#include <iterator>
#include <optional>
#include <utility>

#include "base/stop.hpp"

namespace bassir {
namespace {

std::uint64_t room_for_edges(const Graph& graph) {
  return std::uint64_t{graph.M} * (graph.M - 1) / (graph.directed ? 1 : 2);
}

/// The edges that a sorted graph lacks, sorted too.
Graph complement(const Graph& graph, const std::atomic<bool>* stop) {
  Graph absent = {graph.M, graph.directed, {}, {}};
  absent.edges.reserve(room_for_edges(graph) - graph.edges.size());
  auto present = graph.edges.begin();
  const auto consider = [&](Edge edge) {
    if (present != graph.edges.end() && *present == edge) {
      ++present;
    } else {
      absent.edges.push_back(edge);
    }
  };
  for (std::uint32_t j = 1; j < graph.M; ++j) {
    throw_if_stopped(stop);
    for (std::uint32_t i = 0; i < j; ++i) {
      consider({i, j});
      if (graph.directed) consider({j, i});
    }
  }
  return absent;
}

/// Pairs the nodes' free ends at random. Nothing comes of it if the last ones cannot be paired.
std::optional<Graph> try_pairing(std::uint32_t M, std::uint32_t degree, RandomIntegers& random) {
  const std::atomic<bool>* stop = random.stop();
  std::vector<std::uint32_t> free_ends;
  free_ends.reserve(std::size_t{M} * degree);
  for (std::uint32_t j = 0; j < M; ++j) {
    throw_if_stopped(stop);
    free_ends.insert(free_ends.end(), degree, j);
  }
  // Each node has a row with its smaller neighbours so far.
  auto smaller = zeros<std::uint32_t>(free_ends.size(), stop);
  auto filled = zeros<std::uint32_t>(M, stop);
  const auto remove_end = [&](std::uint32_t at) {
    free_ends[at] = free_ends.back();
    free_ends.pop_back();
  };
  constexpr int patience = 200;
  for (int failures = 0; !free_ends.empty();) {
    const std::uint32_t a = random.below(static_cast<std::uint32_t>(free_ends.size()));
    const std::uint32_t b = random.below(static_cast<std::uint32_t>(free_ends.size()));
    const std::uint32_t i = std::min(free_ends[a], free_ends[b]);
    const std::uint32_t j = std::max(free_ends[a], free_ends[b]);
    std::uint32_t* row = &smaller[std::size_t{j} * degree];
    if (i == j || std::count(row, row + filled[j], i) > 0) {
      if (++failures == patience) return std::nullopt;
      continue;
    }
    failures = 0;
    row[filled[j]++] = i;
    remove_end(std::max(a, b));
    remove_end(std::min(a, b));
  }
  Graph graph = {M, false, {}, {}};
  graph.edges.reserve(smaller.size() / 2);
  for (std::uint32_t j = 0; j < M; ++j) {
    throw_if_stopped(stop);
    for (std::uint32_t n = 0; n < filled[j]; ++n) {
      graph.edges.push_back({smaller[std::size_t{j} * degree + n], j});
    }
  }
  return graph;
}

}  // namespace

Graph with_random_edges(Graph graph, std::uint64_t total, RandomIntegers& random) {
  const std::atomic<bool>* stop = random.stop();
  const auto in_order = [stop](Edge a, Edge b) {
    throw_if_stopped(stop);
    return order_key(a) < order_key(b);
  };
  if (!std::is_sorted(graph.edges.begin(), graph.edges.end(), in_order)) sort_edges(graph, stop);
  if (total > room_for_edges(graph) / 2) {
    // Most tries would hit an edge that is there, so choose among the absent ones.
    graph.edges.reserve(total);
    for (auto absent = complement(graph, stop).edges; graph.edges.size() < total;
         absent.pop_back()) {
      Edge& chosen = absent[random.below(static_cast<std::uint32_t>(absent.size()))];
      graph.edges.push_back(std::exchange(chosen, absent.back()));
    }
    sort_edges(graph, stop);
  }
  while (graph.edges.size() < total) {
    Graph fresh = {graph.M, graph.directed, zeros<Edge>(total - graph.edges.size(), stop), {}};
    for (Edge& edge : fresh.edges) {
      edge.from = random.below(graph.M);
      edge.to = random.below(graph.M - 1);
      if (edge.to >= edge.from) ++edge.to;
    }
    sort_edges(fresh, stop);
    const auto distinct_end = std::unique(fresh.edges.begin(), fresh.edges.end(),
                                          [&](Edge a, Edge b) { return !in_order(a, b); });
    fresh.edges.erase(distinct_end, fresh.edges.end());
    if (!graph.edges.empty()) {
      std::vector<Edge> both;
      both.reserve(total);
      std::set_union(graph.edges.begin(), graph.edges.end(), fresh.edges.begin(), fresh.edges.end(),
                     std::back_inserter(both), in_order);
      fresh.edges = std::move(both);
    }
    graph.edges = std::move(fresh.edges);
  }
  return graph;
}

Graph make_scale_free(std::uint32_t M, std::uint32_t m, RandomIntegers& random) {
  Graph graph = complement({m + 1, false, {}, {}}, random.stop());
  graph.M = M;
  auto count = static_cast<std::uint32_t>(graph.edges.size());
  const std::size_t total = count + std::size_t{M - m - 1} * m;
  graph.edges.reserve(total);
  each_stretch(total - count, random.stop(),
               [&](std::size_t, std::size_t end) { graph.edges.resize(count + end); });
  auto last_joined_by = zeros<std::uint32_t>(m > 1 ? M : 0, random.stop());
  for (std::uint32_t j = m + 1; j < M; ++j) {
    // A random end of a random edge is a node chosen by its degree.
    const std::uint32_t ends = 2 * count;
    for (const std::uint32_t full = count + m; count < full;) {
      const std::uint32_t end = random.below(ends);
      const Edge edge = graph.edges[end / 2];
      const std::uint32_t i = std::array{edge.from, edge.to}[end % 2];
      if (m == 1 || std::exchange(last_joined_by[i], j) != j) graph.edges[count++] = {i, j};
    }
  }
  return graph;
}

Graph make_random_regular(std::uint32_t M, std::uint32_t degree, RandomIntegers& random) {
  if (2 * degree >= M) {
    Graph sparse = make_random_regular(M, M - 1 - degree, random);
    sort_edges(sparse, random.stop());
    return complement(sparse, random.stop());
  }
  for (;;) {
    if (auto graph = try_pairing(M, degree, random)) return std::move(*graph);
  }
}

}  // namespace bassir
