#pragma once

#include <compare>
#include <initializer_list>
#include <string_view>
#include <vector>

#include "model/parameters.hpp"

namespace bassir {

/// Some rows of `parameters()` and `cell_details()`, by name. Whatever treats cells names the keys
/// that it handles, so a new key is handled by nothing until somebody says so. A cell's label never
/// counts.
class Keys {
 public:
  Keys(std::initializer_list<std::string_view> names);
  Keys operator+(Keys other) const;

  /// The other rows in which the cell is away from the default, in their order.
  std::vector<const Parameter*> lacking_for(const Cell& cell) const;
  bool cover(const Cell& cell) const { return lacking_for(cell).empty(); }

  /// Orders cells by all the other rows. Equal cells differ in these keys at most.
  std::partial_ordering compare_without(const Cell& a, const Cell& b) const;

 private:
  std::vector<const Parameter*> others_;
};

/// The names that say which network a cell runs on, and how its replicas are sampled.
Keys network_keys();
/// Those of heterogeneity.
Keys spread_keys();
/// Those of segments.
Keys population_keys();
/// Those that say which nodes are the initial adopters, but not how many.
Keys seeding_keys();

}  // namespace bassir
