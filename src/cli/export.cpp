#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>
#include <cstdio>
#include <string_view>

#include "cli/commands.hpp"
#include "job/progress.hpp"
#include "results/read.hpp"

namespace bassir {
namespace {

using Names = std::vector<std::string>;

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
void append_field(std::string& line, const ResultColumn& column, std::size_t index) {
  if (!line.empty()) line += ',';
  if (const auto* texts = std::get_if<Names>(&column.values)) {
    line += csv_text((*texts)[index]);
  } else if (const double value = std::get<0>(column.values)[index]; !std::isnan(value)) {
    fmt::format_to(std::back_inserter(line), "{}", value);
  }
}

void print_cell(const ResultTable& table, std::size_t cell, bool curves) {
  std::string start;
  for (const ResultColumn& column : table.columns) {
    if (!column.by_sample) append_field(start, column, cell);
  }
  for (std::size_t sample = 0; sample < (curves ? table.samples : 1); ++sample) {
    std::string line = start;
    for (const ResultColumn& column : table.columns) {
      if (column.by_sample) append_field(line, column, cell * table.samples + sample);
    }
    fmt::print("{}\n", line);
  }
}

}  // namespace

ExitCode execute(const ExportOptions& options) {
  Names by_cell = {"cell", "network", "M", "p", "q", "r", "r_nl", "eta", "replicas"};
  Names by_sample;
  if (options.curves) {
    by_sample = {"t",       "f_mean",  "f_sem",      "f_std",           "I_mean",
                 "I_sem",   "R_mean",  "R_sem",      "f_shift",         "f_shift_sem",
                 "f_lower", "f_upper", "f_external", "f_lower_matched", "f_upper_matched"};
  } else {
    by_cell.insert(by_cell.end(),
                   {"finished", "degrees_of_freedom", "t_half", "t_half_sem", "t_half_one_sided",
                    "t_half_nonspatial", "verdict_lower", "verdict_upper", "verdict_lower_matched",
                    "verdict_upper_matched", "in_scope", "out_of_scope"});
  }
  const ResultTable table = read_result_table(options.result, by_cell, by_sample);
  for (const std::string& caveat : table.caveats) tell("warning", caveat);
  fmt::print("{}{}{}\n", fmt::join(by_cell, ","), options.curves ? "," : "",
             fmt::join(by_sample, ","));
  for (std::size_t cell = 0; cell < table.cells; ++cell) print_cell(table, cell, options.curves);
  return ExitCode::done;
}

}  // namespace bassir
