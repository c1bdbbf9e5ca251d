#include "netfile/table/doubts.hpp"

#include <algorithm>

#include "netfile/table/column_names.hpp"
#include "text/number.hpp"

namespace bassir {
namespace {

/// In fewer, any pattern may be chance.
constexpr std::size_t least_rows = 6;

/// How the two columns use the labels.
struct Usage {
  explicit Usage(const Listing& listing) : rows(listing.edges.size()), uses(listing.labels.size()) {
    for (const auto [from, to] : listing.edges) {
      ++uses[from][0];
      ++uses[to][1];
    }
    for (const auto& [left, right] : uses) {
      distinct[0] += left > 0 ? 1 : 0;
      distinct[1] += right > 0 ? 1 : 0;
      shared += left > 0 && right > 0 ? 1 : 0;
    }
  }

  std::size_t fewer() const { return std::min(distinct[0], distinct[1]); }
  std::size_t more() const { return std::max(distinct[0], distinct[1]); }

  std::size_t rows;
  std::vector<std::array<std::uint32_t, 2>> uses;  // of each label, in each column
  std::array<std::size_t, 2> distinct = {};
  std::size_t shared = 0;
};

std::string why_no_network(const Listing& listing, const Usage& usage) {
  const auto is_lone = [&](std::uint32_t j) { return usage.uses[j][0] + usage.uses[j][1] == 1; };
  const std::size_t pairs = std::count_if(listing.edges.begin(), listing.edges.end(),
                                          [&](Edge e) { return is_lone(e.from) && is_lone(e.to); });
  if (pairs >= least_rows && 2 * pairs >= usage.rows)
    return fmt::format("the graph falls into {} separate pairs", pairs);
  // One value alone is the hub of a star.
  if (usage.rows < least_rows || usage.fewer() == 1) return "";
  if (usage.more() < usage.rows) return usage.fewer() == 2 ? "a column has only 2 values" : "";
  if (usage.shared > 0 && 4 * usage.fewer() > usage.rows + 4) return "";
  return fmt::format("one column never repeats and the other has {}, as in a table of nodes",
                     counted(usage.fewer(), "value"));
}

/// Whether one column has only the lowest numbers of the other, in no order. In a tree that is
/// numbered from its root, the parent is always the lower.
bool counts_twice(const Listing& listing, const Usage& usage) {
  if (usage.rows < least_rows || usage.shared < 3 || 3 * usage.fewer() > 2 * usage.more())
    return false;
  const auto number = [&](std::uint32_t j) {
    return parse_unsigned(listing.labels[j]).value_or(max_nodes);
  };
  const bool left = usage.distinct[0] == usage.fewer();
  bool is_ordered = true;
  for (const auto [from, to] : listing.edges) {
    const std::uint64_t own = number(left ? from : to);
    if (4 * own > 5 * usage.fewer()) return false;
    is_ordered = is_ordered && own < number(left ? to : from);
  }
  return !is_ordered;
}

void warn_of_merged_ids(const Input& input, const EdgeColumns& columns, const Usage& usage,
                        Listing& listing) {
  const auto warn = [&](const std::string& sign, std::string_view advice) {
    input.warn(0, "{}; {}", sign, advice);
    if (listing.suspicion.empty()) listing.suspicion = sign;
  };
  for (std::size_t c = 0; columns.sample && c < columns.names.size(); ++c) {
    const Sample& sample = *columns.sample;
    if (std::max({c, columns.source, columns.target}) >= sample.width() || c == columns.source ||
        c == columns.target || !is_group_name(columns.names[c]) ||
        describes_end(sample[c], sample[columns.source]) ||
        describes_end(sample[c], sample[columns.target]))
      continue;
    return warn("the same ids stand under several values of column " + columns.describe(c),
                "if ids start again in each group, give each node an id of its own, or the groups "
                "are merged");
  }
  if (input.options.bipartite || !counts_twice(listing, usage)) return;
  warn(
      fmt::format("the columns number {} and {} things from the start", usage.distinct[0],
                  usage.distinct[1]),
      "set `bipartite` to true if those are two sets, such as people and clubs, and else to false");
}

}  // namespace

void warn_of_guess(const Input& input, const Listing& listing, std::string_view reading,
                   const FileOptions& confirming) {
  std::string edges;
  for (std::size_t e = 0; e < std::min<std::size_t>(listing.edges.size(), 3); ++e) {
    const auto [from, to] = listing.edges[(listing.first_edge + e) % listing.edges.size()];
    edges += fmt::format("{}{} to {}", e == 0 ? ", so the first edges are " : ", ",
                         in_quotes(listing.labels[from]), in_quotes(listing.labels[to]));
  }
  input.warn(0, "guessed that {}{}{}{}. If that is right, add `{}`", reading, edges,
             listing.suspicion.empty() ? "" : "; but ", listing.suspicion,
             to_paste(input.options, confirming));
}

void judge_edge_list(const Input& input, const EdgeColumns& columns, bool has_two_sets,
                     Listing& listing) {
  const Usage usage(listing);
  if (!has_two_sets) listing.suspicion = why_no_network(listing, usage);
  if (input.options.source.empty() && (columns.is_guess || !listing.suspicion.empty())) {
    // A header that is not known may be of people and clubs, which are both numbered from 1.
    const bool may_merge = !columns.names.empty() && usage.shared > 0 && !input.options.bipartite &&
                           is_digits(listing.labels[0]);
    warn_of_guess(
        input, listing,
        fmt::format("the ends are in columns {} and {}{}", columns.describe(columns.source),
                    columns.describe(columns.target),
                    may_merge ? " and number one set of nodes (if not, see `bipartite`)" : ""),
        as_ends(columns.source, columns.target, "").options);
  }
  warn_of_merged_ids(input, columns, usage, listing);
}

}  // namespace bassir
