#include "netfile/table/count_line.hpp"

#include <algorithm>

#include "text/number.hpp"

namespace bassir {
namespace {

// The id of the first node, if all that the edges name lie within `nodes` ids from 0 or 1.
std::optional<std::uint64_t> first_id_within(const Labels& labels, std::uint64_t nodes) {
  const std::uint64_t first = labels.find("0") ? 0 : 1;
  for (std::uint32_t j = 0; j < labels.size(); ++j) {
    const auto id = parse_unsigned(labels[j]);
    if (!id || *id - first >= nodes || std::to_string(*id) != labels[j]) return std::nullopt;
  }
  return first;
}

bool fits_rectangle(const Listing& listing, std::uint64_t height, std::uint64_t width) {
  const auto id = [&](std::uint32_t j) {
    const std::string_view label = listing.labels[j];
    return parse_unsigned(label.substr(label.find(':') + 1)).value_or(0) - 1;
  };
  return std::all_of(listing.edges.begin(), listing.edges.end(),
                     [&](Edge edge) { return id(edge.from) < height && id(edge.to) < width; });
}

[[noreturn]] void ask_about_counts(const Input& input, const Row& row, bool two_sets = false) {
  input.ask(
      row.line,
      fmt::format("{} may count the nodes and edges, or be an edge; set `header` to true or false",
                  in_quotes(row.text)),
      {two_sets ? Answer{{.header = true, .bipartite = true},
                         "if it counts the rows, columns and entries of a matrix"}
                : Answer{{.header = true}, "if it counts them"},
       {{.header = false}, "if it is an edge"}});
}

}  // namespace

bool may_be_count_line(const Row& row) {
  return (row.size() == 2 || row.size() == 3) &&
         std::all_of(row.fields.begin(), row.fields.end(), [](std::string_view cell) {
           return parse_unsigned(label_of(cell)).has_value();
         });
}

bool take_count_line(const Input& input, const Row& row, std::uint64_t rows, bool fits_as_edge,
                     Listing& listing) {
  const Labels& labels = listing.labels;
  const std::uint64_t nodes = parse_unsigned(label_of(row[0])).value_or(0);
  const std::uint64_t second = parse_unsigned(label_of(row[1])).value_or(0);
  const std::uint64_t edges = parse_unsigned(label_of(row.fields.back())).value_or(0);
  const bool in_doubt = fits_as_edge && !input.options.header;
  if (in_doubt && rows < 2) return false;
  if (row.size() == 3 && nodes != second) {
    if (!input.options.header && edges == rows && rows > 2 &&
        fits_rectangle(listing, nodes, second))
      ask_about_counts(input, row, true);
    return false;
  }
  const bool exact = nodes == labels.size();
  const bool first_is_node = labels.find(label_of(row[0])).has_value();
  const bool second_is_node = labels.find(label_of(row[1])).has_value();
  // Some files count an edge once and list it in both directions.
  if (edges != rows && (2 * edges != rows || !exact || second_is_node)) {
    const bool reversed = nodes == rows && second == labels.size() && !first_is_node;
    const bool cut_short = exact && !first_is_node && !second_is_node;
    if (in_doubt && rows >= 4 && (reversed || cut_short)) ask_about_counts(input, row);
    return false;
  }
  if (nodes < labels.size()) return false;
  const auto first_id = exact ? std::nullopt : first_id_within(labels, nodes);
  if (in_doubt) {
    // As an edge, it would be a loop, or lead to a node that has no other edge.
    const bool plain = nodes == second ? exact || first_id : exact && !second_is_node;
    if (!plain && (exact || (rows >= 4 && (first_id || !second_is_node))))
      ask_about_counts(input, row);
    if (!plain) return false;
  }
  listing.details.push_back(fmt::format("counts on line {}", row.line));
  if (first_id) {
    check_declared_nodes(input, nodes, row.line);
    for (std::uint64_t j = 0; j < nodes; ++j) listing.node(std::to_string(*first_id + j), row.line);
  } else if (!exact) {
    input.warn(row.line, "this line counts {}, but the edges name {}, and those are kept",
               counted(nodes, "node"), labels.size());
  }
  return true;
}

}  // namespace bassir
