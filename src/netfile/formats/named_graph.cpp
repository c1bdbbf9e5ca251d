#include "netfile/formats/named_graph.hpp"

#include <algorithm>
#include <charconv>
#include <utility>

namespace bassir {
namespace {

std::string name_in(std::string_view text) { return std::string(trimmed(with_characters(text))); }

// Boost and graph-tool write 3 as 0x1.8p+1, so that no bit is lost.
std::string decimal_weight(std::string_view text) {
  const std::size_t first = text.find_first_not_of(" \t\n");
  if (first == std::string_view::npos) return "";
  text = trimmed(text.substr(first, text.find_last_not_of(" \t\n") + 1 - first));
  const bool negative = text.starts_with('-');
  const std::string_view digits = text.substr(negative ? 1 : 0);
  if (digits.starts_with("0x") || digits.starts_with("0X")) {
    double value = 0;
    const char* const end = digits.data() + digits.size();
    const auto [stop, error] =
        std::from_chars(digits.data() + 2, end, value, std::chars_format::hex);
    if (error == std::errc() && stop == end) return fmt::format("{}", negative ? -value : value);
  }
  return std::string(text);
}

}  // namespace

std::uint32_t NamedGraph::mention(std::string_view id, std::uint64_t line) {
  const std::uint32_t j = ids_.add(id, line);
  if (j == max_nodes) input_.fail(line, "more than {} nodes, the limit", max_nodes);
  node_lines.resize(ids_.size());
  return j;
}

std::uint32_t NamedGraph::declare(std::string_view id, std::uint64_t line) {
  const std::uint32_t j = mention(id, line);
  if (node_lines[j] != 0) input_.fail(line, "the id {} is used twice", in_quotes(id));
  node_lines[j] = line;
  return j;
}

std::optional<std::uint32_t> NamedGraph::find_declared(std::string_view id) const {
  const auto j = ids_.find(id);
  return j && node_lines[*j] != 0 ? j : std::nullopt;
}

void NamedGraph::set_label(std::uint32_t j, std::string_view label) {
  if (j >= labels_.size()) labels_.resize(j + 1);
  labels_[j] = label;
}

NamedEdge& NamedGraph::add_edge(std::string_view source, std::string_view target,
                                std::uint64_t line) {
  const std::uint32_t from = mention(source, line);
  return edges.emplace_back(NamedEdge{{from, mention(target, line)}, line});
}

void NamedGraph::accept_undeclared() {
  const auto count = std::count(node_lines.begin(), node_lines.end(), 0);
  bool warned = false;
  for (std::uint32_t j = 0; j < ids_.size(); ++j) {
    // An id that is another but for its spaces is a slip of the keys.
    if (node_lines[j] != 0 || (trimmed(ids_[j]) != ids_[j] && ids_.find(trimmed(ids_[j]))))
      continue;
    node_lines[j] = ids_.line(j);
    if (std::exchange(warned, true)) continue;
    input_.warn(ids_.line(j), "no <node> has the id {}; it is a node all the same ({} in all)",
                in_quotes(ids_[j]), counted(count, "such id"));
  }
}

bool NamedGraph::has_made_up_ids() const {
  for (std::uint32_t j = 0; j < ids_.size(); ++j) {
    if (ids_[j] != fmt::format("n{}", j)) return false;
  }
  return !labels_.empty();
}

std::string NamedGraph::label(std::uint32_t j) const {
  return name_in(j < labels_.size() && !labels_[j].empty() ? labels_[j] : default_label);
}

bool NamedGraph::can_use_labels() const {
  Labels seen;
  for (std::uint32_t j = 0; j < ids_.size(); ++j) {
    const std::string name = label(j);
    if (!name.empty() && seen.add(label_of(name), 0) == j) continue;
    const std::string flaw = name.empty()
                                 ? "this node has no label"
                                 : fmt::format("the label {} is used twice", in_quotes(name));
    if (input_.options.node_names)
      input_.fail(node_lines[j], "{}, so `node_names` cannot be label", flaw);
    if (!labels_.empty()) input_.warn(node_lines[j], "{}, so nodes go by their ids", flaw);
    return false;
  }
  return true;
}

void NamedGraph::list_nodes(bool by_label, Listing& listing) const {
  for (std::uint32_t j = 0; j < ids_.size(); ++j) {
    // The spaces at the ends of an id count only where they tell it from another.
    const bool twin = trimmed(ids_[j]) != ids_[j] && ids_.find(trimmed(ids_[j]));
    const std::string id = twin ? with_characters(ids_[j]) : name_in(ids_[j]);
    const std::string name = label(j);
    if (const std::uint32_t first = listing.node(by_label ? name : id, node_lines[j]); first != j) {
      input_.fail(node_lines[j], "the ids {} and {} name one node", in_quotes(ids_[j]),
                  in_quotes(ids_[first]));
    }
    if (!name.empty()) listing.other_names.add(by_label ? id : name, 0);
  }
}

void NamedGraph::list(NodeNames usual, Listing& listing) const {
  for (std::uint32_t j = 0; j < ids_.size(); ++j) {
    if (node_lines[j] == 0) input_.fail(ids_.line(j), "no node has the id {}", in_quotes(ids_[j]));
  }
  const bool by_label =
      input_.options.node_names.value_or(usual) == NodeNames::label && can_use_labels();
  listing.details.emplace_back(by_label ? "nodes by label" : "nodes by id");
  list_nodes(by_label, listing);
  const bool one_by_one = std::any_of(
      edges.begin(), edges.end(), [](const NamedEdge& edge) { return edge.directed.has_value(); });
  for (const NamedEdge& edge : edges) {
    listing.add_edge(edge.ends, edge.line,
                     decimal_weight(edge.weight.empty() ? default_weight : edge.weight));
    if (one_by_one) {
      listing.undirected.push_back(!edge.directed.value_or(listing.declared == Declared::directed));
    }
  }
}

}  // namespace bassir
