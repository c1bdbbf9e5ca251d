#include "report/differences.hpp"

#include <fmt/format.h>

#include <cmath>

#include "stats/shift.hpp"

namespace bassir {
namespace {

std::string figure_entry(Difference::Figure figure) {
  if (std::isnan(figure.value)) return "-";
  return fmt::format("{:+.3g}{}", figure.value,
                     std::isnan(figure.sem) ? "" : fmt::format(" +- {:.2g}", figure.sem));
}

}  // namespace

std::vector<Difference> differences_in(const Evidence& evidence) {
  std::vector<Difference> found;
  const auto baselines = find_baselines(evidence.cells);
  for (std::size_t i = 0; i < baselines.size(); ++i) {
    const std::size_t other = baselines[i].value_or(i);
    if (other == i) continue;
    const Cell& cell = evidence.cells[i];
    const Shift shift =
        estimate_shift(cell, evidence.tallies[i], evidence.cells[other], evidence.tallies[other]);
    if (std::isnan(shift.f.mean[0])) continue;
    Difference& one = found.emplace_back(
        Difference{.cell = i, .baseline = other, .t_half = {shift.t_half, shift.t_half_sem}});
    for (std::size_t n = 0; n < cell.times.size() && !std::isnan(shift.f.mean[n]); ++n) {
      one.last = {shift.f.mean[n], shift.f.sem[n]};
      if (n > 0 && std::abs(one.last.value) <= std::abs(one.largest.value)) continue;
      one.largest = one.last;
      one.t_of_largest = cell.times[n];
    }
  }
  return found;
}

void add_columns(TextTable& table, const Difference& difference, bool with_last) {
  table.add("from", std::to_string(difference.baseline));
  table.add("largest in f", figure_entry(difference.largest));
  table.add("at t", fmt::format("{:.4g}", difference.t_of_largest));
  table.add("at the end", figure_entry(difference.last), with_last);
  table.add("in t_half", figure_entry(difference.t_half), !std::isnan(difference.t_half.value));
}

}  // namespace bassir
