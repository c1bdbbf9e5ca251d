#pragma once

#include <atomic>
#include <memory>
#include <span>
#include <vector>

#include "model/cell.hpp"

namespace bassir {

/// A cell's exact curves, at its sample times. All are for r_nl = 0, exponential spells and
/// influence by fraction. They follow the cell's campaign, and start from the cell's fraction of
/// initial adopters, spread at random. All are NaN if the cell has a key that bounds.cpp does not
/// name.
struct Bounds {
  std::vector<double> f_lower;  ///< one-sided, at the mean rates
  std::vector<double> f_upper;  ///< nonspatial, at the mean rates
  std::vector<double> f_external;
  /// The same two under the cell's heterogeneity and segments, so equal to them without. NaN where
  /// a node's rates may depend on its place in the network, since no such curve exists.
  std::vector<double> f_lower_matched;
  std::vector<double> f_upper_matched;
  /// The pair's curve under the cell's heterogeneity; NaN likewise, and with initial adopters.
  std::vector<double> f_pair;
  double t_half_one_sided = 0;  ///< infinite if f stays below 1/2, like the next
  double t_half_nonspatial = 0;
};

using SharedBounds = std::shared_ptr<const Bounds>;

/// One entry for each cell; cells with equal parameters share theirs. Uses the OpenMP threads.
std::vector<SharedBounds> bounds_of(std::span<const Cell> cells,
                                    const std::atomic<bool>* stop = nullptr);

/// Sets `f_pair` alone, in the bounds of each cell.
void add_pair_curves(std::span<const Cell> cells, std::span<Bounds> bounds);

}  // namespace bassir
