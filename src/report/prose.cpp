#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "report/report.hpp"
#include "report/screen.hpp"
#include "text/words.hpp"

namespace bassir {
namespace {

std::string section(std::string_view title, const std::string& lines) {
  return lines.empty() ? "" : fmt::format("\n{}\n{}", title, lines);
}

std::string cell_numbers(const std::vector<std::size_t>& cells) {
  constexpr std::size_t most_listed = 12;
  std::string text = cells.size() == 1 ? "cell" : "cells";
  for (std::size_t i = 0; i < std::min(cells.size(), most_listed); ++i) {
    text += fmt::format("{} {}", i > 0 ? "," : "", cells[i]);
  }
  if (cells.size() > most_listed) text += fmt::format(" and {} more", cells.size() - most_listed);
  return text;
}

std::string violation_in_words(std::string_view bound, const BoundVerdict& verdict) {
  if (verdict.verdict != Verdict::violated || !verdict.margin) return "";
  const Margin& margin = *verdict.margin;
  std::string text = fmt::format("    {} bound by {:.3g} [{:.3g}, {:.3g}] at t = {:g}", bound,
                                 -margin.distance, -margin.high, -margin.low, margin.t);
  if (verdict.violated_from < verdict.violated_until) {
    text += fmt::format("; first at t = {:g}, last at t = {:g}", verdict.violated_from,
                        verdict.violated_until);
  }
  return text + '\n';
}

std::string violations(const Evidence& evidence, const Report& report, bool in_scope) {
  std::string text;
  for (std::size_t i = 0; i < report.cells.size(); ++i) {
    const CellVerdict& verdict = report.cells[i];
    if (verdict.in_scope() != in_scope) continue;
    std::string lines = violation_in_words("below the lower", verdict.lower) +
                        violation_in_words("above the upper", verdict.upper);
    if (evidence.cells[i].has_matched_curves()) {
      lines += violation_in_words("below the matched lower", verdict.lower_matched) +
               violation_in_words("above the matched upper", verdict.upper_matched);
    }
    lines += violation_in_words("below the proven lower", verdict.lower_proven);
    if (lines.empty()) continue;
    text += fmt::format("  cell {}: {}\n{}", i, describe(evidence.cells[i]), lines);
  }
  return text;
}

/// The largest violation at infinite M that the series leaves possible.
double largest_remainder(const Extrapolation& extrapolation) {
  return extrapolation.limit_interval ? std::max(0.0, (*extrapolation.limit_interval)[1]) : 1;
}

std::string not_excluded(double size) {
  return fmt::format("at infinite M one of up to {:.3g} is not excluded", size);
}

std::string trend_in_words(const Extrapolation& extrapolation) {
  if (extrapolation.trend == Trend::fades) {
    return "fades: a finite-size effect, though " + not_excluded(largest_remainder(extrapolation));
  }
  if (extrapolation.trend == Trend::cannot_be_told) {
    return "cannot be told: add a larger M or more replicas";
  }
  return fmt::format("persists: {:.3g} +- {:.2g} at infinite M", extrapolation.limit,
                     extrapolation.limit_sem);
}

std::string extrapolation_lines(const Evidence& evidence, const Report& report) {
  std::string text;
  for (const Extrapolation& extrapolation : report.extrapolations) {
    const std::vector<std::size_t>& cells = extrapolation.cells;
    text +=
        fmt::format("  {} ({}), beyond the {} bound at t = {:g}\n", cell_numbers(cells),
                    evidence.cells[cells[0]].label, name_of(extrapolation.side), extrapolation.t);
    for (std::size_t i = 0; i < cells.size(); ++i) {
      text += fmt::format("    M = {}: {:.3g} +- {:.2g}\n", evidence.cells[cells[i]].M,
                          extrapolation.sizes[i], extrapolation.sems[i]);
    }
    text += fmt::format("    {}\n", trend_in_words(extrapolation));
  }
  return text;
}

std::string exponents(const Evidence& evidence, const Report& report) {
  std::string text;
  for (const EtaExponent& fit : report.exponents) {
    const bool fitted = fit.why_not.empty();
    text += fmt::format("  {} ({}): {}\n", cell_numbers(fitted ? fit.fitted : fit.cells),
                        evidence.cells[fit.cells[0]].label,
                        fitted ? fmt::format("exponent {:.3f} +- {:.3f}", fit.exponent, fit.sem)
                               : "no exponent, since " + fit.why_not);
  }
  return text;
}

/// The largest that is not excluded where a violation of the conjecture fades; none if none does.
std::optional<double> remainder_of_the_faded(const Report& report) {
  std::optional<double> largest;
  for (const Extrapolation& series : report.extrapolations) {
    const auto counts = [&](std::size_t cell) {
      const CellVerdict& verdict = report.cells[cell];
      return verdict.in_scope() && verdict.against(series.side).verdict == Verdict::violated;
    };
    if (series.trend == Trend::fades &&
        std::any_of(series.cells.begin(), series.cells.end(), counts)) {
      largest = std::max(largest.value_or(0), largest_remainder(series));
    }
  }
  return largest;
}

}  // namespace

std::string reasons_in_words(const Report& report, std::vector<std::string> CellVerdict::*reasons) {
  std::map<std::string, std::size_t> counts;
  for (const CellVerdict& cell : report.cells) {
    for (const std::string& reason : cell.*reasons) ++counts[reason.substr(0, reason.find(" ("))];
  }
  std::string text;
  for (const auto& [reason, cells] : counts) {
    text += fmt::format("{}{} ({})", text.empty() ? "" : "; ", reason, counted(cells, "cell"));
  }
  return text;
}

std::string outbreaks_in_words(const Report& report) {
  std::vector<std::size_t> cells;
  for (std::size_t i = 0; i < report.cells.size(); ++i) {
    if (report.cells[i].has_few_outbreaks) cells.push_back(i);
  }
  if (cells.empty()) return "";
  return fmt::format(
      "The errors of {} rest on few large outbreaks, and may be too small. Add replicas.",
      cell_numbers(cells));
}

std::string proven_in_words(const Report& report) {
  const auto tested = std::count_if(
      report.cells.begin(), report.cells.end(),
      [](const CellVerdict& cell) { return cell.has_proven_upper && cell.upper_matched.margin; });
  if (tested == 0) return "No cell could be tested against a proven bound.";
  if (report.beyond_proven.empty()) {
    return fmt::format("No cell is beyond a proven bound, of the {} tested.", tested);
  }
  return fmt::format(
      "Beyond a proven bound: {}. The model cannot do that, so this is either the chance alpha = "
      "{:g} "
      "or a defect in bassir. If it recurs with another seed, please report it.",
      cell_numbers(report.beyond_proven), report.alpha);
}

std::string conjecture_in_words(const Report& report) {
  const auto covered = std::count_if(report.cells.begin(), report.cells.end(),
                                     [](const CellVerdict& cell) { return cell.in_scope(); });
  std::string text = fmt::format("The conjecture covers {} of {}. At alpha = {:g}, ", covered,
                                 counted(report.cells.size(), "cell"), report.alpha);
  const std::optional<double> remainder = remainder_of_the_faded(report);
  if (report.counterexamples.empty()) {
    if (!remainder) return text + "no violation of it was found.";
    return text + fmt::format("the violations that were found fade as M grows, but {}.",
                              not_excluded(*remainder));
  }
  text += fmt::format("it is violated in {}.", cell_numbers(report.counterexamples));
  if (remainder) text += fmt::format(" Where a violation fades, {}.", not_excluded(*remainder));
  return text;
}

std::string best_nodes_entry(const BestNodes& best, std::size_t columns) {
  constexpr std::size_t label_columns = 20, for_the_rest = 16;
  std::string text;
  for (std::size_t n = 0; n < best.labels.size(); ++n) {
    const std::string label = shortened(best.labels[n], label_columns);
    if (n > 0 && columns_of(text + label) + for_the_rest > columns)
      return fmt::format("{} and {} more", text, best.labels.size() - n);
    text += fmt::format("{}{}", n > 0 ? ", " : "", label);
  }
  return text;
}

std::string guarantee_entry(const BestNodes& best) {
  return fmt::format("{:.2f}", best.rounded_guarantee());
}

std::string findings_in_words(const Evidence& evidence, const Report& report) {
  const bool needs_sizes = !report.counterexamples.empty() && report.extrapolations.empty();
  const auto line = [](const std::string& text) { return text.empty() ? "" : "  " + text + '\n'; };
  std::string best;
  for (std::size_t i = 0; i < evidence.cells.size(); ++i) {
    const Cell& cell = evidence.cells[i];
    if (cell.best.empty()) continue;
    best += line(fmt::format("cell {}, by t = {:g}, with a guarantee of {}: {}", i, cell.deadline,
                             guarantee_entry(cell.best), best_nodes_entry(cell.best, 120)));
  }
  return section("The best initial adopters:", best) +
         section("Violations, with simultaneous confidence intervals:",
                 violations(evidence, report, true)) +
         section("Beyond a bound, in cells that the conjecture does not cover:",
                 violations(evidence, report, false)) +
         section("As M grows:", extrapolation_lines(evidence, report)) +
         section("The shift in f as a power of eta:", exponents(evidence, report)) +
         section("Not covered by a proven bound:",
                 line(reasons_in_words(report, &CellVerdict::unproven))) +
         section("Too few replicas:", line(outbreaks_in_words(report))) +
         fmt::format("\n{}\n{}\n{}", proven_in_words(report), conjecture_in_words(report),
                     needs_sizes ? fmt::format("{}\n", advice_on_sizes) : "");
}

}  // namespace bassir
