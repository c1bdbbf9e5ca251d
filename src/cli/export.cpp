#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <string_view>

#include "base/error.hpp"
#include "cli/commands.hpp"
#include "findings/quantities.hpp"
#include "job/console.hpp"
#include "observers/nodes.hpp"
#include "observers/observer.hpp"
#include "results/read.hpp"

namespace bassir {
namespace {

/// Spreadsheets run what starts like a formula, unless an apostrophe comes first. Some of them
/// also start a new cell at a semicolon or a tab, in spite of the quotes.
std::string csv_text(std::string_view text) {
  const auto is_in = [](std::string_view set, char c) { return set.find(c) != set.npos; };
  std::string field;
  bool at_start = true;
  for (const char c : text) {
    if (at_start && is_in("=+-@", c)) field += '\'';
    if (c == '"') field += '"';
    field += c;
    at_start = is_in(";\t\r\n", c) || (at_start && is_in(" \"", c));
  }
  return text.find_first_of(",\";\t\r\n") == text.npos ? field : '"' + field + '"';
}

/// The fewest digits that read back as the same number; NaN is an empty field.
std::string csv_number(double value) { return std::isnan(value) ? "" : fmt::format("{}", value); }

std::string csv_field(const ResultColumn& column, std::size_t index) {
  if (const auto* texts = std::get_if<1>(&column.values)) return csv_text((*texts)[index]);
  return csv_number(std::get<0>(column.values)[index]);
}

std::vector<ResultColumn> csv_columns(bool curves) {
  std::vector<ResultColumn> columns = {{"cell"}};
  // Scripts may know a column by its position, so each release adds its own at the end.
  const auto add = [&](const auto& table, std::initializer_list<Release> releases,
                       bool by_sample = false) {
    for (const auto& row : table) {
      if constexpr (requires { row.in_csv; }) {
        if (!row.in_csv) continue;
      }
      if (std::count(releases.begin(), releases.end(), row.since) > 0)
        columns.push_back({row.name, row.since, by_sample});
    }
  };
  const auto add_quantities = [&](std::initializer_list<Release> releases) {
    curves ? add(curve_quantities(), releases, true) : add(cell_quantities(), releases);
  };
  add(parameters(), {Release::v1_0});
  if (curves) columns.insert(columns.end(), {{"replicas"}, {.name = "t", .by_sample = true}});
  add_quantities({Release::v1_0, Release::v1_1});
  add(parameters(), {Release::v1_1});
  add(parameters(), {Release::next});
  add_quantities({Release::next});
  for (const ObserverEntry* observer : observers) {
    for (const Array& array : observer->estimates) {
      const bool is_in_root = array.path.find('/') == array.path.npos;
      if (is_in_root && array.has(sample_axis) == curves)
        columns.push_back({array.path, observer->since, curves});
    }
  }
  return columns;
}

void print_nodes(const std::string& path) {
  const Result result = read_result(path);
  if (result.nodes.empty()) {
    throw InputError(
        fmt::format("{} has no results for single nodes; its experiment needs a key such as "
                    "node_times: [10, 40]",
                    path));
  }
  for (const std::string& caveat : caveats_of(path, result)) tell("warning", caveat);
  // Parameters that came after these columns follow them.
  const auto with_parameters = [](bool are_later, const auto& text_for) {
    std::string text;
    for (const Parameter& parameter : parameters()) {
      if ((parameter.since > Release::v1_1) == are_later) text += ',' + text_for(parameter);
    }
    return text;
  };
  const auto name = [](const Parameter& parameter) { return std::string(parameter.name); };
  fmt::print("cell{},node,k,t,f_mean,f_sem{}\n", with_parameters(false, name),
             with_parameters(true, name));
  for (std::size_t i = 0; i < result.cells.size(); ++i) {
    const Cell& cell = result.cells[i];
    const auto field = [&](const Parameter& parameter) {
      const Value value = parameter.of(cell);
      const auto* number = std::get_if<double>(&value);
      return number ? csv_number(*number) : csv_text(text_of(value, 0));
    };
    const std::string start = std::to_string(i) + with_parameters(false, field);
    const std::string end = with_parameters(true, field);
    const NodeTable& nodes = *result.nodes[i];
    const MeanCurve f = estimate_nodes(cell, result.tallies[i]);
    for (std::size_t j = 0, at = 0; j < cell.M; ++j) {
      const std::string label = csv_text(nodes.label(j));
      for (const double t : cell.node_times) {
        fmt::print("{},{},{},{},{},{}{}\n", start, label, nodes.k[j], t, csv_number(f.mean[at]),
                   csv_number(f.sem[at]), end);
        ++at;
      }
    }
  }
}

}  // namespace

ExitCode execute(const ExportOptions& options) {
  if (options.nodes) {
    print_nodes(options.result);
    return ExitCode::done;
  }
  const ResultTable table = read_result_table(options.result, csv_columns(options.curves));
  for (const std::string& caveat : table.caveats) tell("warning", caveat);
  std::vector<std::string> fields;
  for (const ResultColumn& column : table.columns) fields.emplace_back(column.name);
  fmt::print("{}\n", fmt::join(fields, ","));
  const std::size_t rows_per_cell = options.curves ? table.samples : 1;
  for (std::size_t row = 0; row < table.cells * rows_per_cell; ++row) {
    for (std::size_t n = 0; n < fields.size(); ++n) {
      const ResultColumn& column = table.columns[n];
      if (!column.by_sample && row % rows_per_cell > 0) continue;
      fields[n] = csv_field(column, column.by_sample ? row : row / rows_per_cell);
    }
    fmt::print("{}\n", fmt::join(fields, ","));
  }
  return ExitCode::done;
}

}  // namespace bassir
