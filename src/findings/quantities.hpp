#pragma once

#include <functional>

#include "findings/result.hpp"
#include "model/parameters.hpp"
#include "stats/sales.hpp"
#include "stats/shift.hpp"

namespace bassir {

/// All that is reported of one cell.
struct Findings {
  const Bounds& bounds;
  const CellVerdict& verdict;
  bool finished = false;
  Estimates estimates;
  std::optional<std::size_t> baseline;
  Shift shift;
  Sales sales;
};

/// Calls `report` for each cell in turn. The verdicts are those of `judge_cells`.
void each_finding(const Result& result, std::span<const CellVerdict> verdicts,
                  const std::function<void(const Findings&)>& report);

/// What the result file, the CSV and the library know by a name.
template <class Type, class InBounds>
struct Quantity {
  std::string_view name;
  std::string_view long_name;
  /// Members of `Bounds` are read back from the file. The rest follow from the tallies.
  std::variant<Type (*)(const Findings&), InBounds Bounds::*> source;
  Release since = Release::next;
  bool in_csv = true;

  Type of(const Findings& cell) const {
    const auto* bound = std::get_if<1>(&source);
    return bound ? Type(cell.bounds.**bound) : std::get<0>(source)(cell);
  }
};

using CellQuantity = Quantity<Value, double>;
using CurveQuantity = Quantity<std::vector<double>, std::vector<double>>;

/// Both in the order of their columns in a CSV.
std::span<const CellQuantity> cell_quantities();
std::span<const CurveQuantity> curve_quantities();

}  // namespace bassir
