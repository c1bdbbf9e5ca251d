#include "netfile/preamble.hpp"

#include "netfile/rows.hpp"
#include "text/number.hpp"

namespace bassir {
namespace {

void read_konect(const Row& row, Preamble& preamble) {
  const std::string kind = lower_case(row[0]);
  if (row.size() <= 2 && (kind == "sym" || kind == "asym" || kind == "bip")) {
    preamble.konect = true;
    preamble.bipartite = kind == "bip";
    preamble.declared = kind == "asym" ? Declared::directed : Declared::undirected;
  }
  const auto edges = parse_unsigned(row[0]);
  const auto left = parse_unsigned(row[1]);
  const auto right = parse_unsigned(row[2]);
  if (preamble.konect && row.size() == 3 && edges && left && right) {
    preamble.counts_line = row.line;
    preamble.edges = *edges;
    preamble.nodes = preamble.bipartite ? *left : std::max(*left, *right);
    preamble.right_nodes = preamble.bipartite ? *right : 0;
  }
}

void read_snap(const Row& row, Preamble& preamble) {
  const std::string first = lower_case(row[0]);
  if (lower_case(row[1]).starts_with("graph")) {
    if (first == "directed") preamble.declared = Declared::directed_unless_mirrored;
    if (first == "undirected") preamble.declared = Declared::undirected;
  }
  const auto nodes = parse_unsigned(row[1]);
  const auto edges = parse_unsigned(row[3]);
  if (first == "nodes:" && lower_case(row[2]) == "edges:" && nodes && edges) {
    preamble.counts_line = row.line;
    preamble.nodes = *nodes;
    preamble.edges = *edges;
  }
}

bool is_within(const Labels& labels, std::uint64_t nodes) {
  for (std::uint32_t j = 0; j < labels.size(); ++j) {
    const std::uint64_t number = parse_unsigned(labels[j]).value_or(0);
    if (number < 1 || number > nodes) return false;
  }
  return true;
}

}  // namespace

Preamble read_preamble(const Input& input) {
  Preamble preamble;
  Rows rows(input, {});
  for (Row row; rows.next_or_comment(row) && row.comment;) {
    if (trimmed(row.text).starts_with('%')) {
      read_konect(row, preamble);
    } else {
      read_snap(row, preamble);
    }
  }
  return preamble;
}

void apply_counts(const Input& input, const Preamble& preamble, Sides sides, Listing& listing) {
  const std::uint64_t line = preamble.counts_line;
  if (line == 0) return;
  const bool two_sets = !sides.from.empty();
  if (preamble.konect && preamble.bipartite == two_sets &&
      (two_sets || is_within(listing.labels, preamble.nodes))) {
    listing.declare_nodes(preamble.nodes, line, sides.from);
    listing.declare_nodes(preamble.right_nodes, line, sides.to);
  }
  // Some files count an edge once and list it in both directions.
  const std::uint64_t listed = listing.edges.size();
  if (listed != preamble.edges && listed != 2 * preamble.edges) {
    input.warn(line, "this comment counts {}, but the file lists {}; is it complete?",
               counted(preamble.edges, "edge"), listed);
  }
  if (const std::uint64_t nodes = preamble.nodes + preamble.right_nodes;
      nodes != listing.labels.size()) {
    input.warn(line, "this comment counts {}, but the edges name {}, and those are kept",
               counted(nodes, "node"), listing.labels.size());
  }
}

}  // namespace bassir
