#include "netfile/table/edge_columns.hpp"

#include <algorithm>
#include <set>

#include "netfile/input/amounts.hpp"
#include "netfile/input/cells.hpp"
#include "netfile/input/labels.hpp"
#include "netfile/table/column_names.hpp"
#include "netfile/table/count_line.hpp"
#include "netfile/table/ends.hpp"
#include "netfile/table/preamble.hpp"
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
  if (last.size() != table.width ||
      !(names_ends(last) || find_weight(last.fields, "") || find_twins(last.fields)))
    return {};
  return last.fields;
}

// Gephi and others keep the nodes in a file of their own, which is easily taken for the network.
void check_not_of_nodes(const Input& input, const Table& table, Names names) {
  const std::size_t id = table.margin;
  if (names.size() < id + 2 || !is_among(plain_name(names[id]), {"id", "node", "nodeid"})) return;
  for (std::size_t c = id + 1; c < names.size(); ++c) {
    const std::string name = plain_name(names[c]);
    const bool is_place =
        (name == "x" || name == "y") && table.is_numeric(c) && !is_digits(table.rows.back()[c]);
    if (!is_place && !is_attribute_name(name) &&
        !is_among(name, {"label", "name", "group", "class", "community", "type"}))
      return;
  }
  input.ask(
      0, "this looks like a table of nodes; expected the file of edges, or `source` and `target`",
      {as_ends(id, id + 1, "if its rows are edges")});
}

void choose_ends(const Input& input, const Table& table, std::uint64_t line, EdgeColumns& columns) {
  const FileOptions& options = input.options;
  if (!options.source.empty()) {
    columns.source = chosen_column(input, columns.names, columns.width, "source", options.source);
    columns.target = chosen_column(input, columns.names, columns.width, "target", options.target);
    if (columns.source == columns.target) input.fail(0, "`source` and `target` are one column");
    return;
  }
  check_not_of_nodes(input, table, columns.names);
  std::size_t first = table.margin;
  while (first + 2 < columns.names.size() && is_index_name(columns.names[first])) ++first;
  Ends ends = {first, table.next_used(first)};
  const auto named = find_ends(columns.names);
  if (named) ends = {named->first, named->second};
  // KONECT and networkx always have the ends first.
  const bool by_format =
      is_dictionary(table.rows.back().fields.back()) || read_preamble(input).konect;
  const bool has_more = columns.sample && ends.target + 1 < columns.sample->width();
  if (columns.sample && !by_format && (named || has_more)) {
    ends =
        find_ends_in(input, *columns.sample, columns.names, {first, table.next_used(first)}, line);
  }
  const bool is_bare =
      !has_more && std::all_of(columns.names.begin() + static_cast<std::ptrdiff_t>(
                                                           std::min(first, columns.names.size())),
                               columns.names.end(), is_placeholder);
  columns.is_guess = !by_format && !named && !is_bare &&
                     find_twins(columns.names) != std::pair(ends.source, ends.target);
  columns.source = ends.source;
  columns.target = ends.target;
}

// Whether the few values of the column may give the direction in words that are not known.
bool hints_at_direction(std::string_view name, Edges edges, std::size_t column) {
  const std::set<std::string_view> values = values_of(edges, column);
  const auto hints = [](std::string_view value) {
    const std::string word = lower_case(value);
    const auto stems = {"direct", "dirig", "orient", "richt", "rikt", "rette", "suunna"};
    return std::any_of(word.begin(), word.end(), [](char c) { return (c & 0x80) != 0; }) ||
           std::any_of(stems.begin(), stems.end(),
                       [&](const char* stem) { return word.find(stem) != word.npos; });
  };
  if (is_among(name, {"direction", "directionality"})) return values.size() <= 3;
  return is_among(name, {"type", "typ", "tipo"}) && values.size() <= 2 &&
         std::all_of(values.begin(), values.end(), hints) &&
         !is_among(lower_case(edges[0][column]), {"direct", "indirect", "director"});
}

// A column that says of each edge whether it is directed, in words or under that name.
void choose_direction(const Input& input, Edges edges, EdgeColumns& columns) {
  for (std::size_t c = 0; c < columns.width && !edges.empty(); ++c) {
    if (c == columns.source || c == columns.target) continue;
    const std::string name = c < columns.names.size() ? plain_name(columns.names[c]) : "";
    const auto states_it = [&](const Row& row) { return stated_direction(row[c]).has_value(); };
    const auto says_little = [&](const Row& row) {
      return is_among(lower_case(row[c]), {"mutual", "--"});
    };
    const bool gephi = name == "type" && states_it(edges[0]) && !says_little(edges[0]);
    if (gephi || (std::all_of(edges.begin(), edges.end(), states_it) &&
                  !std::all_of(edges.begin(), edges.end(), says_little))) {
      columns.type = c;
    } else if (name == "directed" || name == "isdirected") {
      columns.directed = c;
    } else if (!input.options.directed && hints_at_direction(name, edges, c)) {
      ask_about_direction(input, edges[0].line, fmt::format("column {}", columns.describe(c)));
    }
  }
}

[[noreturn]] void ask_about_weight(const Input& input, const Table& table,
                                   const EdgeColumns& columns) {
  std::vector<Answer> answers;
  for (std::size_t c = 0; c < std::min<std::size_t>(columns.width, 40); ++c) {
    if (c == columns.source || c == columns.target || !table.is_numeric(c)) continue;
    answers.push_back({{.weight = std::to_string(c + 1)}, "if that column holds the weights"});
  }
  if (std::max(columns.source, columns.target) + 1 == columns.width) {
    answers.push_back({{.repeats = Repeats::sum}, "to weigh an edge by how often it is listed"});
  }
  input.ask(0,
            fmt::format("the ends are in columns {} and {}, but nothing tells which holds the "
                        "weights; set `weight`",
                        columns.source + 1, columns.target + 1),
            answers);
}

void choose_weight(const Input& input, const Table& table, EdgeColumns& columns) {
  const std::string& wanted = input.options.weight;
  const std::size_t next = table.next_used(std::max(columns.source, columns.target));
  const bool unnamed =
      next >= columns.names.size() || columns.names[next].empty() || is_digits(columns.names[next]);
  if (is_dictionary(table.rows.back()[next])) {
    columns.weight = next;
  } else if (!wanted.empty()) {
    columns.weight = chosen_column(input, columns.names, columns.width, "weight", wanted);
  } else if (const auto named = find_weight(columns.names, "")) {
    columns.weight = named;
  } else if (unnamed) {
    // Beside ends that are not the first columns, a number may as well be a time or a distance.
    if (input.options.weighted && input.options.source.empty() &&
        (!input.options.repeats || next < columns.width) && columns.names.empty() &&
        std::max(columns.source, columns.target) > table.next_used(table.margin)) {
      ask_about_weight(input, table, columns);
    }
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
  const Row& first = edges.empty() ? table.rows.back() : edges[0];
  std::size_t widest = columns.width;
  for (const Row& row : edges) {
    if (&row != &first || row.cells == table.rows.back().cells)
      widest = std::max(widest, row.size());
  }
  if (widest > table.margin + 2) {
    // A line of counts would pass for a loop.
    const bool counts = !top.header && may_be_count_line(first) &&
                        (first[0] == first[1] || first.cells != table.rows.back().cells) &&
                        edges.size() > 2;
    columns.sample.emplace(input, table, first.line + (counts ? 1 : 0), widest);
  }
  choose_ends(input, table, first.line, columns);
  choose_weight(input, table, columns);
  choose_direction(input, edges, columns);
  if (const std::string& tie = input.options.tie; !tie.empty() && tie != "none") {
    columns.tie = chosen_column(input, columns.names, columns.width, "tie", tie);
    if (columns.tie == columns.source || columns.tie == columns.target)
      input.fail(0, "`tie` is the column of an end");
  }
  return columns;
}

}  // namespace bassir
