#include "netfile/graph/canonical.hpp"

#include <algorithm>

#include "netfile/graph/simplify.hpp"

namespace bassir {
namespace {

// Of equals, the one with the first label. Keeps the order of nodes and edges.
void keep_largest(const Input& input, const std::vector<std::uint32_t>& component,
                  Canonical& network) {
  Graph& graph = network.graph;
  std::vector<std::uint32_t> sizes(graph.M);
  for (const std::uint32_t first : component) ++sizes[first];
  const auto largest =
      static_cast<std::uint32_t>(std::max_element(sizes.begin(), sizes.end()) - sizes.begin());
  if (const auto equals = std::count(sizes.begin(), sizes.end(), sizes[largest]); equals > 1) {
    input.warn(0, "{} components are the largest; kept the one whose first label sorts first",
               equals);
  }
  std::vector<std::uint32_t> renumbered(graph.M);
  graph.M = 0;
  for (std::uint32_t j = 0; j < component.size(); ++j) {
    if (component[j] != largest) continue;
    network.labels[graph.M] = network.labels[j];
    renumbered[j] = graph.M++;
  }
  network.labels.resize(graph.M);
  std::size_t kept = 0;
  for (std::size_t e = 0; e < graph.edges.size(); ++e) {
    const auto [from, to] = graph.edges[e];
    if (component[from] != largest) continue;
    if (!graph.weights.empty()) graph.weights[kept] = graph.weights[e];
    graph.edges[kept++] = {renumbered[from], renumbered[to]};
  }
  graph.edges.resize(kept);
  if (!graph.weights.empty()) graph.weights.resize(kept);
}

// By fraction only the ratios of weights matter, so equal ones are the unweighted network.
std::string_view drop_equal_weights(const Input& input, Canonical& network) {
  if (!input.options.weighted) return "unweighted";
  std::vector<float>& weights = network.graph.weights;
  if (std::adjacent_find(weights.begin(), weights.end(), std::not_equal_to()) != weights.end()) {
    return "weighted";
  }
  if (!weights.empty()) network.weight = weights.front();
  weights.clear();
  return "unweighted (all weights are equal)";
}

std::string describe_dropped(const Input& input, const Simplified& simple) {
  std::string text = fmt::format("dropped {}", counted(simple.loops, "loop"));
  if (simple.zeros > 0) text += fmt::format(", {} of weight zero", counted(simple.zeros, "edge"));
  text += fmt::format(" and {}", counted(simple.repeats + simple.mirrors, "repeat"));
  if (simple.mirrors > 0) text += fmt::format(" ({} in the other direction)", simple.mirrors);
  if (const auto rule = input.options.repeats) {
    text += fmt::format(", taking the {} of their weights",
                        repeats_names[static_cast<std::size_t>(*rule)]);
  }
  return text;
}

}  // namespace

std::string describe_size(const Graph& graph) {
  return counted(graph.M, "node") + ", " + counted(graph.edges.size(), "edge");
}

Canonical make_canonical(const Input& input, Listing& listing) {
  if (listing.labels.size() < 2) {
    input.fail(0, "the file has {}; expected at least 2", counted(listing.labels.size(), "node"));
  }
  Canonical network;
  network.labels = listing.labels.in_order();
  Simplified simple = simplify(input, listing, network.labels);
  Graph& graph = network.graph = std::move(simple.graph);
  const std::string size = describe_size(graph);

  const auto component = component_of_each_node(graph.M, graph.edges, input.stop);
  network.is_partly_mirrored = simple.mirrors > 0 && simple.mirrors < graph.edges.size();
  std::uint64_t count = 0;
  for (std::uint32_t j = 0; j < graph.M; ++j) count += component[j] == j ? 1 : 0;
  std::string components = counted(count, "component");
  if (input.options.component == Component::largest && count > 1) {
    if (graph.edges.empty())
      input.fail(0, "there are no edges, so the largest component is one node");
    keep_largest(input, component, network);
    components += fmt::format(", kept the largest ({})", describe_size(graph));
  }
  if (graph.edges.empty()) input.warn(0, "the network has no edges");

  const std::string_view weights = drop_equal_weights(input, network);
  network.summary = fmt::format("{}, {}{} ({}), {}; {}; {}; {} that nobody influences", size,
                                graph.directed ? "directed" : "undirected",
                                graph.directed && input.options.reverse ? " and reversed" : "",
                                simple.why_direction, weights, describe_dropped(input, simple),
                                components, counted(count_uninfluenced(graph, input.stop), "node"));
  return network;
}

}  // namespace bassir
