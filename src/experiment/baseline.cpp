#include "experiment/baseline.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <unordered_set>

#include "base/spelling.hpp"
#include "text/words.hpp"

namespace bassir {
namespace {

/// The choice that has the field as its label, or else those that `read` makes of it.
template <class Choice, class Read>
std::vector<Choice> by_label(const Field& field, const std::vector<const Choice*>& choices,
                             const Read& read) {
  std::vector<std::string_view> labels;
  for (const Choice* choice : choices) {
    if (field.is(choice->label)) return {*choice};
    labels.push_back(choice->label);
  }
  try {
    return read();
  } catch (const InputError&) {
    if (field.is_map() || field.is_list() || labels.empty()) throw;
    field.expected("a label that the grid has, such as " + in_quotes(labels[0]),
                   did_you_mean(field.text("a label"), labels));
  }
}

}  // namespace

Grid read_baseline(const Field& field, const std::vector<Grid>& grids, NetworkFiles& files) {
  if (!field.is_map() || field.entries().empty())
    field.expected("a map of the grid's keys, such as {campaign: none}");
  field.allow_keys(grid_keys());
  Grid baseline = {field};
  Cell widest;
  widest.heterogeneity.distribution = Distribution::lognormal;
  Notes repeats;  // of what the grids have said
  for (std::size_t i = 0; i < parameters().size(); ++i) {
    const Parameter& row = parameters()[i];
    const auto given = field.find(row.name);
    if (!given) continue;
    std::vector<const NetworkChoice*> networks;
    std::vector<const NamedChoice*> records;
    for (const Grid& grid : grids) {
      for (const NetworkChoice& network : grid.networks) networks.push_back(&network);
      for (const NamedChoice& record : grid.named[i]) records.push_back(&record);
    }
    if (i == 0) {
      baseline.networks = by_label(*given, networks, [&] { return read_networks(*given, files); });
    } else if (row.is_named()) {
      baseline.named[i] =
          by_label(*given, records, [&] { return read_named(*given, row, repeats); });
      baseline.values[i].resize(baseline.named[i].size());
    } else {
      baseline.read(i, widest, repeats);
    }
    if (const std::size_t count = i == 0 ? baseline.networks.size() : baseline.values[i].size();
        count > 1)
      given->fail(fmt::format("expected one value, not {}", count));
  }
  return baseline;
}

std::string spell_baseline(const Grid& baseline) {
  std::vector<std::string> entries;
  for (const NetworkChoice& network : baseline.networks)
    entries.push_back("network: " + network.spelled);
  for (std::size_t i = 1; i < parameters().size(); ++i) {
    if (baseline.values[i].empty()) continue;
    const Parameter& row = parameters()[i];
    const double value = baseline.values[i][0];
    entries.push_back(fmt::format("{}: {}", row.name,
                                  row.is_named() ? baseline.named[i][0].spelled
                                  : row.words.empty()
                                      ? shortest_decimal(value)
                                      : std::string(row.words[std::lround(value)])));
  }
  return fmt::format("{{{}}}", fmt::join(entries, ", "));
}

void check_baselines(const Grid& baseline, CellOutlines cells, std::span<const CellId> baselines,
                     Notes& notes) {
  std::unordered_set<CellId> known;
  for (const CellOutline& cell : cells) known.insert(cell.id);
  std::size_t own = 0, lacking = 0;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    own += baselines[i] == cells[i].id ? 1 : 0;
    lacking += known.contains(baselines[i]) ? 0 : 1;
  }
  if (own == 0) baseline.field.fail("no cell has these values; expected values that the grid has");
  if (lacking > 0) {
    notes.warn(
        baseline.field.say(fmt::format("for {} of the {} cells, the grid has none with these "
                                       "values that is otherwise the same; their shifts are NaN",
                                       lacking, cells.size())));
  } else if (own == cells.size()) {
    notes.warn(baseline.field.say("every cell has these values, so each shift is 0"));
  }
}

void note_loose_pair(const Grid& baseline, const Cell& cell, const Cell& other,
                     bool times_are_automatic, Notes& notes) {
  if (cell.has_dependent_replicas() != other.has_dependent_replicas() &&
      cell.sampling == other.sampling) {
    notes.add(baseline.field.say(
        "a network that is redrawn cannot be paired with one that is not, so the errors of such "
        "shifts "
        "are those of independent cells, and may be too large; `sampling: stratified` pairs them"));
  }
  if (times_are_automatic && (cell.mean_rates() != other.mean_rates() ||
                              cell.campaign_in_effect() != other.campaign_in_effect())) {
    notes.add(baseline.field.say(
        "each cell has its own automatic end, so a baseline is interpolated to the cell's times; a "
        "key such as time: {end: 200} gives all the same times"));
  }
}

}  // namespace bassir
