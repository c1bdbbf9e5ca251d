#include "experiment/grid.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "experiment/numerals.hpp"
#include "experiment/series.hpp"
#include "text/words.hpp"

namespace bassir {
namespace {

/// A rate that is given as a map from times.
void refuse_timed_rate(const Field& item, std::string_view key) {
  if (!item.is_map() || !is_among(key, {"p", "q", "r", "r_nl"})) return;
  for (const auto& entry : item.entries()) {
    if (!typed_real(entry.first.text("a key"))) return;
    item.fail(key[0] == 'r' ? "this rate cannot change in time; the key `campaign` changes p and q"
                            : fmt::format("a rate that changes in time needs the key `campaign`; "
                                          "expected a number here, and factors on it as in "
                                          "campaign: {{{}_factor: {{0: 5, 10: 1}}}}",
                                          key));
  }
}

std::vector<double> read_values(const Field& field, const Parameter& parameter,
                                const Cell& shared) {
  for (const Field& item : field.items()) refuse_timed_rate(item, parameter.name);
  if (parameter.words.empty()) return read_series(field, parameter.domain(shared));
  std::vector<double> positions;
  for (const Field& item : field.items()) {
    positions.push_back(static_cast<double>(item.choice(parameter.words)));
  }
  return positions;
}

/// Every eta of a grid must suit each of its distributions.
Cell with_narrowest_distribution(const Field& grid, Cell cell) {
  const auto field = grid.find("distribution");
  if (!field) return cell;
  std::vector<Distribution> all;
  for (const Field& item : field->items())
    all.push_back(static_cast<Distribution>(item.choice(distribution_names)));
  cell.heterogeneity.distribution = *std::min_element(
      all.begin(), all.end(),
      [](Distribution a, Distribution b) { return largest_eta(a) < largest_eta(b); });
  return cell;
}

std::string spell_values(const std::vector<double>& values, Choices words) {
  if (words.empty()) return spell_series(values);
  std::vector<std::string_view> chosen(values.size());
  for (std::size_t i = 0; i < values.size(); ++i) chosen[i] = words[std::lround(values[i])];
  return fmt::format("[{}]", fmt::join(chosen, ", "));
}

// Requires a key that a network needs, and says where one has no effect.
void check_use(const Grid& grid, const Parameter& parameter, std::vector<double>& values,
               Notes& notes) {
  const std::string_view key = parameter.name;
  const auto field = grid.field.find(key);
  const std::string_view source = key == "M" ? "file" : "rates table";
  bool used = false;
  for (const NetworkChoice& network : grid.networks) {
    if (!settles(network.spec, key)) {
      used = true;
    } else if (field) {
      notes.add(field->say(fmt::format("does not apply to {}, which takes {} from its {}",
                                       in_quotes(network.label), key, source)));
    }
  }
  if (used && !field) {
    if (!parameter.if_missing.empty()) grid.field.need(key, parameter.if_missing);
    // The resolved experiment spells out these defaults, as it always has.
    if (parameter.since == Release::v1_0) values = {0};
  } else if (!used && values.size() > 1) {
    field->fail(fmt::format(
        "these values would change nothing, since each network of this grid takes {} from its {}",
        key, source));
  }
}

}  // namespace

void Grid::read(std::size_t parameter, const Cell& shared, Notes& notes) {
  const Parameter& row = parameters()[parameter];
  const auto given = field.find(row.name);
  if (!given) return;
  if (row.is_named()) {
    named[parameter] = read_named(*given, row, notes);
    values[parameter].resize(named[parameter].size());
    std::iota(values[parameter].begin(), values[parameter].end(), 0);
  } else {
    values[parameter] = read_values(*given, row, shared);
  }
}

void Grid::set(Cell& cell, std::size_t parameter, std::size_t n) const {
  const Parameter& row = parameters()[parameter];
  row.is_named() ? row.set(cell, named[parameter][n].value) : row.set(cell, values[parameter][n]);
}

bool settles(const NetworkSpec& network, std::string_view key) {
  if (!network.given) return false;
  const NodeRates& table = network.given->rates;
  return key == "M" || (key == "p" && !table.p.empty()) || (key == "q" && !table.q.empty()) ||
         (key == "r" && !table.r.empty()) ||
         ((key == "initial" || key == "seeding") && !table.initial.empty());
}

std::vector<std::string_view> grid_keys() {
  std::vector<std::string_view> keys;
  for (const Parameter& parameter : parameters()) keys.push_back(parameter.name);
  return keys;
}

void refuse_epidemic_names(const Field& map) {
  constexpr auto keys = std::to_array<std::array<std::string_view, 2>>({{"beta", "q"},
                                                                        {"Beta", "q"},
                                                                        {"β", "q"},
                                                                        {"tau", "q"},
                                                                        {"gamma", "r"},
                                                                        {"Gamma", "r"},
                                                                        {"γ", "r"}});
  for (const auto& [theirs, ours] : keys) {
    if (const auto field = map.find(theirs)) {
      field->fail(fmt::format(
          "unknown key; expected the grid's key `{}`. An epidemic's beta is q and its gamma is r, "
          "with `influence: count`, p = 0 and some `initial` nodes",
          ours));
    }
  }
}

Grid read_grid(const Field& field, const Cell& shared, NetworkFiles& files, Notes& notes) {
  refuse_epidemic_names(field);
  field.allow_keys(grid_keys());
  for (const std::string_view key : {"initial", "seeding"}) {
    if (const auto rival = field.find(key);
        rival && field.find("adopters") && !field.find("adopters")->is("none")) {
      rival->fail(
          "`adopters` settles this key, so leave it out; to compare both, make `grid` a list of "
          "two grids");
    }
  }
  Grid grid = {field};
  const Cell strictest = with_narrowest_distribution(field, shared);
  for (std::size_t i = 1; i < grid.values.size(); ++i) grid.read(i, strictest, notes);
  grid.networks = read_networks(field.need("network", "a network such as ring, or a list"), files);
  for (std::size_t i = 1; i < grid.values.size(); ++i) {
    check_use(grid, parameters()[i], grid.values[i], notes);
  }
  return grid;
}

double size_of(const Grid& grid) {
  double total = 0;
  for (const NetworkChoice& network : grid.networks) {
    double cells = 1;
    for (std::size_t i = 0; i < grid.values.size(); ++i) {
      if (grid.values[i].empty() || settles(network.spec, parameters()[i].name)) continue;
      cells *= static_cast<double>(grid.values[i].size());
    }
    total += cells;
  }
  return total;
}

std::string spell_grid(const Grid& grid) {
  std::string text = "  - network:\n";
  for (const NetworkChoice& network : grid.networks) text += "      - " + network.spelled + "\n";
  for (std::size_t i = 0; i < grid.values.size(); ++i) {
    if (grid.values[i].empty()) continue;
    const Parameter& parameter = parameters()[i];
    text += fmt::format("    {}:", parameter.name);
    for (const NamedChoice& choice : grid.named[i]) text += "\n      - " + choice.spelled;
    text +=
        parameter.is_named() ? "\n" : ' ' + spell_values(grid.values[i], parameter.words) + '\n';
  }
  return text;
}

}  // namespace bassir
