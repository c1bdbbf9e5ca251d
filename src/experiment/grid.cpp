#include "experiment/grid.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "experiment/series.hpp"
#include "text/words.hpp"

namespace bassir {
namespace {

struct Axis {
  std::string_view key;
  std::vector<double> Grid::*values;
  std::string_view meaning;  // empty where the default is 0
};

constexpr std::array<Axis, 6> axes = {{
    {"M", &Grid::M, "the number of nodes"},
    {"p", &Grid::p, "the rate of external influence"},
    {"q", &Grid::q, "the rate of internal influence"},
    {"r", &Grid::r, ""},
    {"r_nl", &Grid::r_nl, ""},
    {"eta", &Grid::eta, ""},
}};

std::vector<double> read_axis(const Field& field, std::string_view key, Distribution distribution) {
  if (key == "M") {
    return read_series(field,
                       {.least = 1, .most = max_nodes, .whole = true, .reason = "the limit"});
  }
  if (key != "eta") return read_series(field, scales);
  const std::string reason =
      fmt::format("the most for {}", distribution_names.at(static_cast<std::size_t>(distribution)));
  return read_series(field, {.least = 0, .most = largest_eta(distribution), .reason = reason});
}

// Requires a key that a network needs, and says where one has no effect.
void check_use(Grid& grid, const Axis& axis, Notes& notes) {
  std::vector<double>& values = grid.*axis.values;
  const auto field = grid.field.find(axis.key);
  const std::string_view source = axis.key == "M" ? "file" : "rates table";
  bool used = false;
  for (const NetworkChoice& network : grid.networks) {
    if (!settles(network.spec, axis.key)) {
      used = true;
    } else if (field) {
      notes.add(field->say(fmt::format("does not apply to {}, which takes {} from its {}",
                                       in_quotes(network.label), axis.key, source)));
    }
  }
  if (used && !field) {
    if (!axis.meaning.empty()) grid.field.need(axis.key, axis.meaning);
    values = {0};
  } else if (!used && values.size() > 1) {
    field->fail(fmt::format(
        "these values would change nothing, since each network of this grid takes {} from its {}",
        axis.key, source));
  }
}

}  // namespace

bool settles(const NetworkSpec& network, std::string_view key) {
  if (!network.given) return false;
  const NodeRates& table = network.given->rates;
  return key == "M" || (key == "p" && !table.p.empty()) || (key == "q" && !table.q.empty()) ||
         (key == "r" && !table.r.empty());
}

Grid read_grid(const Field& field, Distribution distribution, NetworkFiles& files, Notes& notes) {
  field.allow_keys(grid_keys);
  Grid grid = {field};
  for (const Axis& axis : axes) {
    if (const auto given = field.find(axis.key)) {
      grid.*axis.values = read_axis(*given, axis.key, distribution);
    }
  }
  for (const Field& item : field.need("network", "a network such as ring, or a list").items()) {
    grid.networks.push_back(read_network(item, files));
  }
  for (const Axis& axis : axes) check_use(grid, axis, notes);
  return grid;
}

double size_of(const Grid& grid) {
  double total = 0;
  for (const NetworkChoice& network : grid.networks) {
    double cells = 1;
    for (const Axis& axis : axes) {
      if (!settles(network.spec, axis.key))
        cells *= static_cast<double>((grid.*axis.values).size());
    }
    total += cells;
  }
  return total;
}

std::string spell_grid(const Grid& grid) {
  std::string text = "  - network:\n";
  for (const NetworkChoice& network : grid.networks) text += "      - " + network.spelled + "\n";
  for (const Axis& axis : axes) {
    const std::vector<double>& values = grid.*axis.values;
    if (!values.empty()) text += fmt::format("    {}: {}\n", axis.key, spell_series(values));
  }
  return text;
}

}  // namespace bassir
