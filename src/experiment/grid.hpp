#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "experiment/field.hpp"
#include "experiment/networks.hpp"
#include "experiment/notes.hpp"

namespace bassir {

/// In grid order: the last varies fastest.
inline constexpr std::array<std::string_view, 7> grid_keys = {"network", "M",    "p",  "q",
                                                              "r",       "r_nl", "eta"};

/// Every combination of these. A list is empty where the key is absent and no network needs it.
struct Grid {
  Field field;
  std::vector<NetworkChoice> networks = {};
  std::vector<double> M = {};
  std::vector<double> p = {};
  std::vector<double> q = {};
  std::vector<double> r = {};
  std::vector<double> r_nl = {};
  std::vector<double> eta = {};
};

/// Whether the network's own files settle the grid's key: M, or a rate.
bool settles(const NetworkSpec& network, std::string_view key);

Grid read_grid(const Field& field, Distribution distribution, NetworkFiles& files, Notes& notes);

/// The number of combinations, repeats included. A double, since it may be any size.
double size_of(const Grid& grid);

/// As an item of a YAML list.
std::string spell_grid(const Grid& grid);

}  // namespace bassir
