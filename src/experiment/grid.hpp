#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "experiment/field.hpp"
#include "experiment/named_values.hpp"
#include "experiment/networks.hpp"
#include "experiment/notes.hpp"

namespace bassir {

/// The names of `parameters()`.
std::vector<std::string_view> grid_keys();

/// Throws if the map has a key such as beta, and says what that rate is called here.
void refuse_epidemic_names(const Field& map);

/// Every combination of some networks and of the values of the other parameters.
struct Grid {
  Field field;
  std::vector<NetworkChoice> networks = {};
  /// By position in `parameters()`. A word or a named value stands as its position. Empty leaves a
  /// cell as it is.
  std::vector<std::vector<double>> values = decltype(values)(parameters().size());
  std::vector<std::vector<NamedChoice>> named = decltype(named)(parameters().size());  ///< likewise

  /// Takes a parameter's values from the field, if it has any. `shared` sets their domain.
  void read(std::size_t parameter, const Cell& shared, Notes& notes);
  /// Gives the cell a parameter's n-th value.
  void set(Cell& cell, std::size_t parameter, std::size_t n) const;
};

/// Whether the network's own files settle the grid's key: M, a rate, or the initial adopters.
bool settles(const NetworkSpec& network, std::string_view key);

/// `shared` has what all cells have in common.
Grid read_grid(const Field& field, const Cell& shared, NetworkFiles& files, Notes& notes);

/// The number of combinations, repeats included. A double, since it may be any size.
double size_of(const Grid& grid);

/// As an item of a YAML list.
std::string spell_grid(const Grid& grid);

}  // namespace bassir
