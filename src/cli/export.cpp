#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <string_view>

#include "cli/commands.hpp"
#include "findings/quantities.hpp"
#include "job/progress.hpp"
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
std::string csv_field(const ResultColumn& column, std::size_t index) {
  if (const auto* texts = std::get_if<1>(&column.values)) return csv_text((*texts)[index]);
  const double value = std::get<0>(column.values)[index];
  return std::isnan(value) ? "" : fmt::format("{}", value);
}

std::vector<ResultColumn> csv_columns(bool curves) {
  std::vector<ResultColumn> columns = {{"cell"}};
  for (const Parameter& parameter : parameters())
    columns.push_back({parameter.name, parameter.since});
  if (curves) {
    columns.insert(columns.end(), {{"replicas"}, {.name = "t", .by_sample = true}});
    for (const CurveQuantity& curve : curve_quantities()) {
      if (curve.in_csv) columns.push_back({curve.name, curve.since, true});
    }
  } else {
    for (const CellQuantity& quantity : cell_quantities()) {
      if (quantity.in_csv) columns.push_back({quantity.name, quantity.since});
    }
  }
  // Scripts may know a column by its position.
  std::stable_sort(columns.begin(), columns.end(),
                   [](const ResultColumn& a, const ResultColumn& b) { return a.since < b.since; });
  return columns;
}

}  // namespace

ExitCode execute(const ExportOptions& options) {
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
