#include "netfile/formats/arrays.hpp"

#include <fmt/compile.h>

#include "base/spelling.hpp"
#include "base/stop.hpp"

namespace bassir {
namespace {

/// As Python spells a number, since the file's name is made of its text.
std::string weight_of(const GraphArrays& graph, std::size_t edge) {
  const auto weight = graph.weights.empty() ? std::nullopt : graph.weights[edge];
  if (!weight) return "";
  const std::string text = shortest_decimal(*weight);
  return text.find_first_of(".en") == text.npos ? text + ".0" : text;
}

}  // namespace

std::string as_pajek(const GraphArrays& graph, const std::atomic<bool>* stop) {
  fmt::memory_buffer text;
  const fmt::appender end(text);
  fmt::format_to(end, "*Vertices {}\n", graph.labels.size());
  each_index(graph.labels.size(), stop, [&](std::size_t j) {
    fmt::format_to(end, FMT_COMPILE("{} \"{}\"\n"), j + 1, graph.labels[j]);
  });
  fmt::format_to(end, "*{}\n", graph.directed ? "Arcs" : "Edges");
  each_index(graph.edges.size(), stop, [&](std::size_t e) {
    fmt::format_to(end, FMT_COMPILE("{} {}"), graph.edges[e].from + 1, graph.edges[e].to + 1);
    if (!graph.weights.empty()) text.append(' ' + weight_of(graph, e));
    text.push_back('\n');
  });
  return fmt::to_string(text);
}

void read_arrays(const Input& input, const GraphArrays& graph, Listing& listing) {
  check_options_apply(input, FileFormat::pajek);
  listing.details.emplace_back("nodes by label");
  each_index(graph.labels.size(), input.stop, [&](std::size_t j) {
    const std::string name(trimmed(with_characters(graph.labels[j])));
    if (name.empty()) input.fail(j + 2, "this node has no label");
    if (listing.node(name, j + 2) != j)
      input.fail(j + 2, "the label {} is used twice", in_quotes(name));
    if (!input.options.rates.empty()) listing.other_names.add(std::to_string(j + 1), 0);
  });
  each_index(graph.edges.size(), input.stop, [&](std::size_t e) {
    listing.add_edge(graph.edges[e], graph.labels.size() + 3 + e, weight_of(graph, e));
  });
  if (!graph.edges.empty())
    listing.declared = graph.directed ? Declared::directed : Declared::undirected;
}

}  // namespace bassir
