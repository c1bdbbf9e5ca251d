#include "network/node_table.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "network/lattice.hpp"

namespace bassir {
namespace {

/// Each node's place along the graph, if that is one line or one ring, whatever the directions.
std::vector<float> places_along(const Graph& graph) {
  const std::uint32_t none = graph.M;
  std::vector<std::array<std::uint32_t, 2>> beside(graph.M, {none, none});
  const auto join = [&](std::uint32_t node, std::uint32_t other) {
    auto& [first, second] = beside[node];
    if (first == other || second == other) return true;
    return std::exchange(first == none ? first : second, other) == none;
  };
  for (const auto [from, to] : graph.edges) {
    if (!join(from, to) || !join(to, from)) return {};
  }
  const auto end =
      std::find_if(beside.begin(), beside.end(), [&](auto both) { return both[1] == none; });
  const auto start = static_cast<std::uint32_t>(end == beside.end() ? 0 : end - beside.begin());
  std::vector<float> places(graph.M);
  std::uint32_t count = 0, before = none, node = start;
  do {
    places[node] = static_cast<float>(count++);
    before = std::exchange(node, beside[node][beside[node][0] == before ? 1 : 0]);
  } while (node != none && node != start);
  return count == graph.M ? places : std::vector<float>();
}

void place_generated(const NetworkSpec& spec, std::uint32_t M, NodeTable& table) {
  using enum NetworkType;
  const NetworkType type = base_of(spec).type;
  const bool is_ring = type == ring || type == ring_one_sided || type == watts_strogatz;
  if (!is_ring && (type != lattice || spec.dim > 2)) return;
  const std::uint32_t side = is_ring ? M : lattice_side(M, spec.dim);
  for (std::uint32_t site = 0; site < M; ++site) {
    const std::uint32_t row = site / side;
    table.x.push_back(static_cast<float>(site % side));
    if (side < M) table.y.push_back(static_cast<float>(row));
  }
}

}  // namespace

std::vector<std::string_view> label_views(const GivenNetwork& network) {
  std::vector<std::string_view> labels;
  for (std::size_t at = 0; at < network.labels.size(); at += labels.back().size() + 1)
    labels.emplace_back(&network.labels[at]);
  return labels;
}

std::vector<std::string> labels_of(const GivenNetwork& network) {
  const std::vector<std::string_view> labels = label_views(network);
  return {labels.begin(), labels.end()};
}

NodeTable node_table_of(const Ensemble& ensemble, const std::atomic<bool>* stop) {
  const NetworkSpec& spec = ensemble.network;
  const std::uint32_t M = ensemble.cell.M;
  NodeTable table;
  if (spec.type == NetworkType::complete) {
    table.k.assign(M, static_cast<float>(M - 1));
  } else if (const auto& given = spec.given) {
    table.labels = labels_of(*given);
    table.x = places_along(given->graph);
    in_strengths(given->graph, table.k);
    if (given->graph.weights.empty()) {
      for (float& k : table.k) k *= given->mean_weight;
    }
  } else {
    in_strengths(generate(spec, M, ensemble.seed.value, 0, stop), table.k, stop);
    const std::vector<float> in_graph = table.k;
    const std::vector<std::uint32_t> numbers = node_numbers(spec, M);
    for (std::size_t j = 0; j < numbers.size(); ++j) table.k[numbers[j]] = in_graph[j];
    place_generated(spec, M, table);
  }
  return table;
}

}  // namespace bassir
