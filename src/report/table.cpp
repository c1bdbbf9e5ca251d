#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "model/parameters.hpp"
#include "report/report.hpp"
#include "stats/estimates.hpp"

namespace bassir {
namespace {

/// Collects entries row by row, and leaves out each column that no row fills.
class Table {
 public:
  void start_row() {
    ++rows_;
    next_ = 0;
  }

  /// An entry that is not `worth_a_column` shows only if another in its column is.
  void add(std::string_view heading, std::string entry, bool worth_a_column = true) {
    if (next_ == columns_.size()) columns_.push_back({{std::string(heading)}});
    Column& column = columns_[next_++];
    column.shown = column.shown || worth_a_column;
    column.entries.push_back(std::move(entry));
  }

  std::string text() const {
    std::vector<std::string> lines(rows_ + 1);
    for (const Column& column : columns_) {
      if (!column.shown) continue;
      std::size_t width = 0;
      for (const std::string& entry : column.entries) width = std::max(width, entry.size());
      for (std::size_t row = 0; row <= rows_; ++row) {
        lines[row] += fmt::format("{:<{}}", column.entries[row], width + 2);
      }
    }
    std::string joined;
    for (std::string& line : lines) joined += line.erase(line.find_last_not_of(' ') + 1) + '\n';
    return joined;
  }

 private:
  struct Column {
    std::vector<std::string> entries;
    bool shown = false;
  };

  std::vector<Column> columns_;
  std::size_t rows_ = 0;
  std::size_t next_ = 0;
};

std::string verdict_entry(const BoundVerdict& verdict) {
  std::string entry(name_of(verdict.verdict));
  if (!verdict.margin || verdict.margin->sem == 0) return entry;
  const double errors = verdict.margin->distance / verdict.margin->sem;
  return fmt::format("{:<9} {:+.{}f}", entry, errors, std::abs(errors) < 100 ? 1 : 0);
}

bool is_coarse(const HalfLife& half_life) {
  return half_life.interpolation_error * std::sqrt(2.0) > half_life.sem;
}

std::string half_life_entry(const HalfLife& half_life) {
  if (std::isnan(half_life.time)) return "-";
  if (std::isnan(half_life.sem)) return fmt::format("{:.5g}", half_life.time);
  return fmt::format("{:.5g} +- {:.2g}{}", half_life.time, half_life.sem,
                     is_coarse(half_life) ? "*" : "");
}

void add_parameters(Table& table, const Cell& cell) {
  for (const Parameter& parameter : parameters()) {
    table.add(parameter.name, text_of(parameter.of(cell), 4),
              parameter.always_shown || !parameter.is_default(cell));
  }
}

void add_verdicts(Table& table, const Cell& cell, const CellVerdict& verdict) {
  table.add("position",
            std::isnan(verdict.position) ? "-" : fmt::format("{:+.3f}", verdict.position));
  table.add("lower", verdict_entry(verdict.lower));
  table.add("upper", verdict_entry(verdict.upper));
  const bool matched = cell.heterogeneity.eta > 0 && !cell.own_rates;
  table.add("matched lower", matched ? verdict_entry(verdict.lower_matched) : "", matched);
  table.add("matched upper", matched ? verdict_entry(verdict.upper_matched) : "", matched);
  table.add("not covered because", verdict.why_out_of_scope(), !verdict.in_scope());
}

}  // namespace

std::string report_as_table(const Evidence& evidence, const Report& report) {
  Table table;
  bool any_coarse = false;
  bool any_without_errors = false;
  for (std::size_t i = 0; i < evidence.cells.size(); ++i) {
    const Cell& cell = evidence.cells[i];
    const Tally& tally = evidence.tallies[i];
    const HalfLife half_life = estimate_half_life(cell.times, estimate_f(cell, tally));
    any_coarse = any_coarse || is_coarse(half_life);
    any_without_errors = any_without_errors || degrees_of_freedom(cell, tally) == 0;
    table.start_row();
    table.add("cell", std::to_string(i));
    add_parameters(table, cell);
    table.add("replicas", std::to_string(tally.replicas()));
    table.add("t_half", half_life_entry(half_life));
    add_verdicts(table, cell, report.cells[i]);
  }
  std::string text = table.text();
  text +=
      "\nposition: 0 is on the lower bound and 1 on the upper, where they are farthest apart.\n"
      "After each verdict: standard errors inside (+) or beyond (-) that bound.\n";
  if (any_coarse) text += "*: the sample times are too far apart for this t_half; add more.\n";
  if (any_without_errors) {
    text += "A verdict needs error bars: 2 replicas, or 17 where the network is redrawn.\n";
  }
  return text + findings_in_words(evidence, report);
}

}  // namespace bassir
