#include "experiment/named_checks.hpp"

#include <fmt/format.h>

#include "experiment/limits.hpp"
#include "experiment/series.hpp"
#include "text/words.hpp"

namespace bassir {

void NamedChecks::claim_labels(const Grid& grid, Notes& notes) {
  for (std::size_t n = 0; n < parameters().size(); ++n) {
    const Parameter& parameter = parameters()[n];
    contents_.try_emplace({parameter.name, std::string(parameter.default_label)});
    for (const NamedChoice& choice : grid.named[n]) claim(parameter.name, choice, notes);
  }
}

void NamedChecks::claim(std::string_view key, const NamedChoice& choice, Notes& notes) {
  if (contents_.try_emplace({key, choice.label}, choice.value).first->second != choice.value) {
    choice.field.fail(
        fmt::format("two different values have the label {}; expected a name of its own for each",
                    in_quotes(choice.label)));
  }
  const std::string& first = labels_.try_emplace({key, choice.value}, choice.label).first->second;
  if (first == choice.label) return;
  note_misalignment(choice.field,
                    fmt::format("{} is the same as {}; the cells that they share run once",
                                in_quotes(choice.label), in_quotes(first)),
                    notes);
}

void NamedChecks::count_definitions(const Grid& grid, const Cell& cell) {
  definition_bytes_ += definition_bytes(cell);
  if (definition_bytes_ <= limits::definition_bytes) return;
  grid.field.fail(
      fmt::format("written out for each cell, the campaigns, populations and adopters take "
                  "more than {} bytes, the limit; split the grid",
                  limits::definition_bytes));
}

void note_idle_values(const Grid& grid, const Cell& cell, Notes& notes) {
  const auto say = [&](std::string_view key, const std::string& text) {
    return grid.field.find(key).value_or(grid.field).say(text);
  };
  for (const Parameter& parameter : parameters()) {
    const NamedValue* value = parameter.named_in(cell);
    if (value == nullptr || !value->parts || parameter.matters_to(cell)) continue;
    notes.add(say(parameter.name,
                  fmt::format("changes nothing in a cell unless {}", parameter.matters_if)));
  }
  if (!cell.has_campaign()) return;
  const Period& first = cell.timetable().periods().front();
  if (first.p != 1 || first.q != 1 || first.end < cell.last_time()) return;
  notes.warn(say("campaign", fmt::format("{} starts at t = {}, and nothing is recorded after that",
                                         in_quotes(cell.campaign.parts->label), first.end)));
}

void note_idle_column(const Grid& grid, const NetworkChoice& network, Notes& notes) {
  if (!network.spec.given || network.spec.given->rates.segment.empty()) return;
  Cell cell;
  for (std::size_t n = 0; n < parameters().size(); ++n) {
    for (const NamedChoice& choice : grid.named[n]) {
      parameters()[n].set(cell, choice.value);
      if (cell.population.content().placement == Placement::table) return;
    }
  }
  notes.warn(
      network.field.say("the column 'segment' of the rates table is not used; a population with "
                        "`placement: table` would use it"));
}

}  // namespace bassir
