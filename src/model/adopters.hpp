#pragma once

#include <cmath>
#include <cstdint>
#include <string>
#include <vector>

#include "model/named.hpp"

namespace bassir {

/// Initial adopters that the user names.
struct Adopters {
  std::vector<std::string> labels;
};

/// As a cell holds it, in an order of its own. Throws `InputError` on a repeated label.
Named<Adopters> named(Adopters adopters, std::string label);

/// The initial adopters that `seeding: best` has found.
struct BestNodes {
  std::vector<std::uint32_t> numbers;  ///< in the order chosen; see `node_numbers`
  std::vector<std::string> labels;
  /// With 99% confidence, their gain is at least this part of the best possible.
  double guarantee = 0;

  bool empty() const { return numbers.empty(); }
  /// To two decimals, and so that it still holds.
  double rounded_guarantee() const { return std::floor(100 * guarantee) / 100; }
  bool operator==(const BestNodes&) const = default;
};

}  // namespace bassir
