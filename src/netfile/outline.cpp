#include "netfile/outline.hpp"

#include <algorithm>
#include <charconv>

#include "text/utf8.hpp"

namespace bassir {
namespace {

// networkx and igraph write é as &#233; in formats that are ASCII.
std::string name_in(std::string_view text) {
  std::string name;
  for (std::size_t at = 0; (at = text.find("&#")) != std::string_view::npos;) {
    const bool hexadecimal = text.substr(at).starts_with("&#x");
    const char* const end = text.data() + text.size();
    std::uint32_t code = 0;
    const char* const stop =
        std::from_chars(text.data() + at + (hexadecimal ? 3 : 2), end, code, hexadecimal ? 16 : 10)
            .ptr;
    const bool valid = stop != end && *stop == ';' && code > 0 && is_character(code);
    name.append(text.substr(0, at)).append(valid ? utf8_of(code) : "&#");
    text.remove_prefix(valid ? stop + 1 - text.data() : at + 2);
  }
  return std::string(trimmed(name.append(text)));
}

struct Flaw {
  std::uint32_t node = 0;
  std::string what;  // empty if the labels tell all nodes apart
};

Flaw find_flaw(const ParsedGraph& graph) {
  Labels seen;
  for (std::uint32_t j = 0; j < graph.size; ++j) {
    const std::string label = j < graph.labels.size() ? name_in(graph.labels[j]) : "";
    if (label.empty()) return {j, "this node has no label"};
    if (seen.add(as_whole_number(label).value_or(label), 0) != j) {
      return {j, fmt::format("the label {} is used twice", in_quotes(label))};
    }
  }
  return {};
}

}  // namespace

void list_parsed(const Input& input, const ParsedGraph& graph, const Outline& outline,
                 NodeNames usual, Listing& listing) {
  const auto node_line = [&](std::uint32_t j) {
    return j < outline.node_lines.size() ? outline.node_lines[j] : 0;
  };
  bool by_label = input.options.node_names.value_or(usual) == NodeNames::label;
  if (const Flaw flaw = by_label ? find_flaw(graph) : Flaw(); !flaw.what.empty()) {
    if (input.options.node_names) {
      input.fail(node_line(flaw.node), "{}, so `node_names` cannot be label", flaw.what);
    }
    if (!graph.labels.empty())
      input.warn(node_line(flaw.node), "{}, so nodes go by their ids", flaw.what);
    by_label = false;
  }
  listing.details.emplace_back(by_label ? "nodes by label" : "nodes by id");
  for (std::uint32_t j = 0; j < graph.size; ++j) {
    const std::string id = graph.ids.empty() ? std::to_string(j + 1) : name_in(graph.ids[j]);
    const std::string label = j < graph.labels.size() ? name_in(graph.labels[j]) : "";
    if (listing.node(by_label ? label : id, node_line(j)) != j) {
      input.fail(node_line(j), "the id {} is used twice", in_quotes(id));
    }
    if (!label.empty()) listing.other_names.add(by_label ? id : label, 0);
  }
  if (graph.edges.size() != outline.edge_lines.size()) {
    input.fail(0, "the file has {}, but igraph found {}; is one out of place?",
               counted(outline.edge_lines.size(), "edge"), graph.edges.size());
  }
  for (std::size_t e = 0; e < graph.edges.size(); ++e) {
    listing.add_edge(graph.edges[e], outline.edge_lines[e],
                     graph.weights.empty() ? "" : trimmed(graph.weights[e]));
  }
}

}  // namespace bassir
