#include "model/cell.hpp"

#include <fmt/format.h>

#include <limits>
#include <set>

#include "base/checksum.hpp"
#include "base/spelling.hpp"
#include "model/parameters.hpp"

namespace bassir {

std::vector<double> Cell::recorded_times() const {
  std::vector<double> all;
  for (const auto* list : all_times()) all.insert(all.end(), list->begin(), list->end());
  std::sort(all.begin(), all.end());
  all.erase(std::unique(all.begin(), all.end()), all.end());
  return all;
}

double Cell::advertising_start() const {
  if (mean_rates().p == 0) return std::numeric_limits<double>::infinity();
  const Period& first = timetable().periods_of_p().front();
  return first.p > 0 ? 0 : first.end;
}

std::vector<double> Cell::kinks(bool of_slope) const {
  std::set<double> found;
  for (const Period& period : timetable().periods().subspan(1)) found.insert(period.start);
  // Under a fixed spell, all initial adopters stop at once, and the others start to.
  if ((initial > 0 || of_slope) && spell_in_effect().law == SpellLaw::fixed) {
    if (!has_segments()) found.insert(1 / rates.r);
    for (const Segment& segment : segments()) found.insert(1 / (rates.r * segment.r_factor));
  }
  found.erase(std::numeric_limits<double>::infinity());
  return {found.begin(), found.end()};
}

std::string cell_key(const Cell& cell) {
  // The first parameters have a fixed text. Later ones are added only away from their defaults.
  const auto& [p, q, r, r_nl] = cell.rates;
  std::string key = fmt::format("{} M={} p={} q={} r={} r_nl={} network_redrawn={}", cell.network,
                                cell.M, hexadecimal(p), hexadecimal(q), hexadecimal(r),
                                hexadecimal(r_nl), cell.network_redrawn);
  const Heterogeneity& spread = cell.heterogeneity;
  if (spread.eta > 0) {
    key += fmt::format(" eta={} {} in={}{}{} rates_redrawn={}", hexadecimal(spread.eta),
                       distribution_names.at(static_cast<std::size_t>(spread.distribution)),
                       int{spread.in_p}, int{spread.in_q}, int{spread.in_r}, cell.rates_redrawn);
  }
  if (cell.sampling == Sampling::stratified) key += " stratified";
  for (const Parameter& parameter : parameters()) {
    if (!parameter.has_later_value(cell)) continue;
    if (const NamedValue* value = parameter.named_in(cell)) {
      const Fingerprint content = value->fingerprint();
      key += fmt::format(" {}={:016x}{:016x}", parameter.name, content[0], content[1]);
      continue;
    }
    const Value value = parameter.of(cell);
    const auto* number = std::get_if<double>(&value);
    key += fmt::format(" {}={}", parameter.name, number ? hexadecimal(*number) : text_of(value, 0));
  }
  if (cell.deadline > 0) key += " deadline=" + hexadecimal(cell.deadline);
  if (!cell.adopter_nodes.empty()) key += " nodes=" + cell.adopter_nodes;
  return cell.segment_table.empty() ? key : key + " segments=" + cell.segment_table;
}

CellId id_of(const Cell& cell) { return fingerprint_of(cell_key(cell))[0]; }

std::string key_without_rates(const Cell& cell) {
  Cell any_rates = cell;
  any_rates.rates = {};
  any_rates.heterogeneity = {};
  any_rates.initial = 0;
  any_rates.adopters = {};
  any_rates.adopter_nodes.clear();
  any_rates.deadline = 0;
  any_rates.population = {};
  any_rates.segment_table.clear();
  return cell_key(any_rates);
}

std::string describe(const Cell& cell) {
  std::string text = cell.label;
  for (const Parameter& parameter : parameters().subspan(1)) {
    if (!parameter.always_shown && parameter.is_default(cell)) continue;
    text += fmt::format(", {} = {}", parameter.name, text_of(parameter.of(cell), 6));
  }
  return text;
}

}  // namespace bassir
