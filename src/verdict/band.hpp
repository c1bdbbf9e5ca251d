#pragma once

#include <cstddef>
#include <span>

#include "stats/estimates.hpp"
#include "verdict/verdict.hpp"

namespace bassir {

/// A confidence band around a cell's mean of f, at all its times.
///
/// Student's interval fails where few nodes have adopted or few have not: such nodes come in
/// clusters, and a sample that is short of clusters is short of variance too. So, as in Wilson's
/// interval for a proportion, a mean at distance d is judged by the variance that the sample would
/// have had there: sem^2 + J d / n, for n replicas and clusters that hold a fraction J of the
/// nodes.
class Band {
 public:
  /// `threshold` is Student's. The tally must have a degree of freedom.
  Band(const Cell& cell, const Tally& tally, const Bounds& bounds, double threshold, double alpha);

  const MeanCurve& f() const { return f_; }

  /// Tests the cell against a curve that should lie on that side of it.
  BoundVerdict against(std::span<const double> curve, Side side) const;

 private:
  Margin margin_at(std::size_t sample, double bound, Side side) const;
  double reach(std::size_t sample, double jump) const;

  std::span<const double> times_;
  std::span<const double> f_external_;
  MeanCurve f_;
  double M_;
  double replicas_;
  double threshold_;
  double largest_jump_;   ///< a whole network, or all 16 replicas on a redrawn one
  double seen_jump_ = 0;  ///< the largest J that the errors show, at any time
  /// A hub that adopts early, or a large outbreak from the initial adopters, may be in no replica.
  bool may_miss_rise_ = false;
  bool may_miss_fall_ = false;  ///< likewise a hub that holds out, or an outbreak that dies early
};

}  // namespace bassir
