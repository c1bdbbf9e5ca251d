#include "netfile/edge_columns.hpp"

#include <algorithm>
#include <set>

#include "netfile/amounts.hpp"
#include "netfile/column_names.hpp"
#include "netfile/labels.hpp"
#include "text/number.hpp"

namespace bassir {
namespace {

using Edges = std::span<const Row>;

// Whether the column could be an index, perhaps of rows that were filtered.
bool counts_rows(Edges edges, std::size_t column) {
  std::uint64_t next = 0;
  for (const Row& row : edges) {
    const auto number = parse_unsigned(row[column]);
    if (!number || *number < next) return false;
    if (edges.size() < 10 && *number > std::max<std::uint64_t>(next, 1)) return false;
    next = *number + 1;
  }
  return !edges.empty();
}

std::set<std::string_view> values_of(Edges edges, std::size_t column) {
  std::set<std::string_view> values;
  for (const Row& row : edges) values.insert(row[column]);
  return values;
}

// Whether the column names the same things as the one that is known to hold nodes.
bool holds_nodes(Edges edges, std::size_t column, std::size_t known) {
  const auto values = values_of(edges, column);
  const auto nodes = values_of(edges, known);
  const auto shared = std::count_if(values.begin(), values.end(),
                                    [&](std::string_view value) { return nodes.contains(value); });
  return values.size() > 1 &&
         3 * static_cast<std::size_t>(shared) >= std::min(values.size(), nodes.size());
}

std::vector<std::string_view> names_in_header(const Table& table, const Row& header, Edges edges) {
  std::vector<std::string_view> names = header.fields;
  if (header.cells + 1 != table.width || edges.empty()) return names;
  // R writes no name above its row names. Decimal commas would lengthen the rows as well.
  const bool decimal_commas = table.dialect.separator == Separator::comma && names.size() > 2;
  const bool row_names =
      (counts_rows(edges, 0) && !decimal_commas) ||
      (edges[0].text.starts_with('"') && values_of(edges, 0).size() == edges.size());
  const bool ends_in_weight =
      names.size() == 2 && std::any_of(edges.begin(), edges.end(), [](const Row& row) {
        return is_dictionary(row[2]) ||
               (is_amount(row[2]) && !is_digits(row[2]) && !as_whole_number(row[2]));
      });
  if (row_names && !ends_in_weight) {
    names.insert(names.begin(), "");
  } else if (names.size() == 2 && (table.is_numeric(2) || ends_in_weight)) {
    names.emplace_back();
  }
  return names;
}

std::vector<std::string_view> names_in_comment(const Table& table) {
  if (table.comments.empty()) return {};
  const Row& last = table.comments.back();
  if (last.size() != table.width || !(names_ends(last) || find_weight(last.fields, ""))) return {};
  return last.fields;
}

std::size_t chosen_column(const Input& input, const EdgeColumns& columns, std::string_view option,
                          std::string_view wanted) {
  const auto number = parse_unsigned(wanted);
  if (number && *number >= 1 && *number <= columns.width) return *number - 1;
  if (const auto named = find_named(columns.names, wanted); named && !number) return *named;
  input.fail(0, "`{}` is {}; expected a column's number from 1 to {}{}{}", option,
             in_quotes(wanted), columns.width,
             columns.names.empty() ? ", as there is no header" : " or its name",
             did_you_mean(wanted, columns.names));
}

// Ids from a large network need not recur in a sample, but they vary and are about as long.
bool looks_like_ids(Edges edges, std::size_t column, std::size_t known) {
  std::size_t longest = 0;
  std::size_t longest_known = 0;
  for (const Row& row : edges) {
    if (!is_digits(row[column])) return false;
    longest = std::max(longest, row[column].size());
    longest_known = std::max(longest_known, row[known].size());
  }
  return longest == longest_known &&
         2 * values_of(edges, column).size() > std::max<std::size_t>(edges.size(), 20);
}

// Whether most edges start where the one before them ends.
bool is_path(Edges edges, std::size_t from, std::size_t to) {
  std::size_t links = 0;
  for (std::size_t i = 1; i < edges.size(); ++i)
    links += edges[i][from] == edges[i - 1][to] ? 1 : 0;
  return 2 * links >= edges.size();
}

// An index, an attribute, or a fixed word as in "a -> b", pushes an end into the third column.
void check_third_column(const Input& input, const Table& table, Edges edges, Names names,
                        std::size_t a) {
  const std::size_t b = table.next_used(a);
  const std::size_t c = table.next_used(b);
  if (edges.size() < 3 || table.width <= c || find_weight(names, "") == c) return;
  if (input.options.weighted && table.width == c + 1 && table.is_numeric(c)) return;
  const auto is_fixed_word = [&](std::size_t column) {
    return values_of(edges, column).size() == 1 && !table.is_numeric(column);
  };
  const bool two_names =
      !table.is_numeric(b) && !table.is_numeric(c) && !is_dictionary(edges[0][c]);
  const bool is_index = counts_rows(edges, a) &&
                        (two_names || holds_nodes(edges, c, b) || looks_like_ids(edges, c, b));
  const bool is_attribute = (is_fixed_word(a) || two_names || !names.empty()) &&
                            holds_nodes(edges, c, b) && !holds_nodes(edges, a, b);
  const bool is_link =
      is_fixed_word(b) && (plain_name(edges[0][b]).empty() || holds_nodes(edges, c, a));
  if (!is_index && !is_attribute && !is_link) return;
  const std::string doubt =
      fmt::format("the ends of {} may be columns {} and {}, or {} and {}", in_quotes(edges[0].text),
                  a + 1, b + 1, (is_link ? a : b) + 1, c + 1);
  if (!is_path(edges, a, b)) input.fail(edges[0].line, "{}; set `source` and `target`", doubt);
  input.warn(edges[0].line, "{}; took the first pair, unless you set `source` and `target`", doubt);
}

void choose_ends(const Input& input, const Table& table, Edges edges, EdgeColumns& columns) {
  const FileOptions& options = input.options;
  if (options.source.empty() != options.target.empty()) {
    input.fail(0, "set both `source` and `target`, or neither");
  }
  if (!options.source.empty()) {
    columns.source = chosen_column(input, columns, "source", options.source);
    columns.target = chosen_column(input, columns, "target", options.target);
    if (columns.source == columns.target) input.fail(0, "`source` and `target` are one column");
  } else if (const auto ends = find_ends(columns.names)) {
    std::tie(columns.source, columns.target) = *ends;
  } else if (const auto twins = find_twins(columns.names)) {
    columns.source = *twins;
    columns.target = *twins + 1;
  } else {
    std::size_t first = table.margin;
    while (first + 2 < columns.names.size() && is_index_name(columns.names[first])) ++first;
    check_third_column(input, table, edges, columns.names, first);
    columns.source = first;
    columns.target = table.next_used(first);
  }
}

void choose_weight(const Input& input, const Table& table, EdgeColumns& columns) {
  const std::string& wanted = input.options.weight;
  const std::size_t next = table.next_used(std::max(columns.source, columns.target));
  const bool unnamed =
      next >= columns.names.size() || columns.names[next].empty() || is_digits(columns.names[next]);
  if (is_dictionary(table.rows.back()[next])) {
    columns.weight = next;
  } else if (!wanted.empty()) {
    columns.weight = chosen_column(input, columns, "weight", wanted);
  } else if (const auto named = find_weight(columns.names, "")) {
    columns.weight = named;
  } else if (unnamed) {
    if (next < columns.width || columns.names.empty()) columns.weight = next;
  } else if (input.options.weighted && next + 1 == columns.width && table.is_numeric(next)) {
    columns.weight = next;
    input.warn(0, "took the weights from column {}; `weight` names another",
               columns.describe(next));
  }
  if (columns.weight == columns.source || columns.weight == columns.target) {
    if (!wanted.empty()) input.fail(0, "`weight` is the column of an end");
    columns.weight.reset();
  }
}

}  // namespace

std::string EdgeColumns::describe(std::size_t column) const {
  if (column >= names.size() || names[column].empty()) return std::to_string(column + 1);
  return fmt::format("{} ({})", column + 1, in_quotes(names[column]));
}

EdgeColumns find_edge_columns(const Input& input, const Table& table, Top top) {
  const Edges edges = Edges(table.rows).subspan(top.titles + (top.header ? 1 : 0));
  EdgeColumns columns;
  columns.names =
      top.header ? names_in_header(table, table.rows[top.titles], edges) : names_in_comment(table);
  columns.width = columns.names.size() < 2 ? table.width : columns.names.size();
  choose_ends(input, table, edges, columns);
  choose_weight(input, table, columns);
  if (const auto type = find_column(columns.names, {"type"}); type && !edges.empty()) {
    if (plain_name(edges[0][*type]).ends_with("directed")) columns.type = type;
  }
  return columns;
}

}  // namespace bassir
