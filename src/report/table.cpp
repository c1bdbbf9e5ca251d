#include <fmt/format.h>

#include <cmath>

#include "model/parameters.hpp"
#include "report/differences.hpp"
#include "report/report.hpp"
#include "report/screen.hpp"
#include "stats/estimates.hpp"

namespace bassir {
namespace {

std::string verdict_entry(const BoundVerdict& verdict) {
  std::string entry(name_of(verdict.verdict));
  if (!verdict.margin || verdict.margin->sem == 0) return entry;
  const double errors = verdict.margin->distance / verdict.margin->sem;
  return fmt::format("{:<9} {:+.{}f}", entry, errors, std::abs(errors) < 100 ? 1 : 0);
}

void add_verdicts(TextTable& table, const Cell& cell, const CellVerdict& verdict) {
  table.add("position",
            std::isnan(verdict.position) ? "-" : fmt::format("{:+.3f}", verdict.position));
  table.add("lower", verdict_entry(verdict.lower));
  table.add("upper", verdict_entry(verdict.upper));
  const bool matched = cell.has_matched_curves();
  table.add("matched lower", matched ? verdict_entry(verdict.lower_matched) : "", matched);
  table.add("matched upper", matched ? verdict_entry(verdict.upper_matched) : "", matched);
  table.add("proven lower", verdict.has_proven_lower ? verdict_entry(verdict.lower_proven) : "-",
            verdict.has_proven_lower);
  table.add("not covered because", verdict.why_out_of_scope(), !verdict.in_scope());
}

}  // namespace

bool is_coarse(const HalfLife& half_life) {
  return half_life.interpolation_error * std::sqrt(2.0) > half_life.sem;
}

std::string half_life_entry(const HalfLife& half_life) {
  if (std::isnan(half_life.time)) return "-";
  if (std::isnan(half_life.sem)) return fmt::format("{:.5g}", half_life.time);
  return fmt::format("{:.5g} +- {:.2g}{}", half_life.time, half_life.sem,
                     is_coarse(half_life) ? "*" : "");
}

std::string report_as_table(const Evidence& evidence, const Report& report) {
  std::vector<const Parameter*> shown;
  for (const Parameter& parameter : parameters()) {
    if (parameter.is_shown_for(evidence.cells)) shown.push_back(&parameter);
  }
  TextTable table;
  bool any_coarse = false;
  bool any_without_errors = false;
  for (std::size_t i = 0; i < evidence.cells.size(); ++i) {
    const Cell& cell = evidence.cells[i];
    const Tally& tally = evidence.tallies[i];
    const HalfLife half_life = estimate_half_life(cell, tally);
    any_coarse = any_coarse || is_coarse(half_life);
    any_without_errors = any_without_errors || degrees_of_freedom(cell, tally) == 0;
    table.start_row();
    table.add("cell", std::to_string(i));
    for (const Parameter* parameter : shown)
      table.add(parameter->name, text_of(parameter->of(cell), 4));
    table.add("replicas", std::to_string(tally.replicas()));
    table.add("t_half", half_life_entry(half_life));
    add_verdicts(table, cell, report.cells[i]);
  }
  std::string text = table.text();
  text +=
      "\nposition: 0 is on the lower bound and 1 on the upper, where they are farthest apart.\n"
      "After each verdict: standard errors inside (+) or beyond (-) that bound.\n";
  if (any_coarse) text += fmt::format("{}\n", advice_on_times);
  if (any_without_errors) text += fmt::format("{}\n", advice_on_replicas);
  const auto differences =
      evidence.cells[0].baseline ? differences_in(evidence) : std::vector<Difference>();
  TextTable shifts;
  for (const Difference& one : differences) {
    shifts.start_row();
    shifts.add("cell", std::to_string(one.cell));
    add_columns(shifts, one);
  }
  if (!differences.empty())
    text += fmt::format("\nDifferences from the baseline. {}\n{}", about_differences,
                        shifts.text("  "));
  return text + findings_in_words(evidence, report);
}

}  // namespace bassir
