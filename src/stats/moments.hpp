#pragma once

#include <algorithm>
#include <cmath>

#include "stats/estimates.hpp"

namespace bassir {

/// The statistics of a fraction of the nodes, from the sums of counts and of their squares.
class Moments {
 public:
  /// Of so many independent counts, each out of M.
  Moments(std::uint64_t replicas, double M)
      : replicas_(replicas), n_(static_cast<double>(replicas_)), M_(M) {}
  Moments(const Cell& cell, const Tally& tally) : Moments(tally.replicas(), cell.M) {}

  double mean(std::uint64_t sum) const { return static_cast<double>(sum) / n_ / M_; }

  /// The difference is taken in integers, so it loses nothing. NaN for one replica.
  double deviation(std::uint64_t sum, uint128 squares) const {
    if (replicas_ < 2) return unknown;
    const uint128 scatter = squares * replicas_ - uint128{sum} * sum;
    // The same number either way, but 128 bits convert slowly.
    const double rounded = scatter >> 63U == 0
                               ? static_cast<double>(static_cast<std::int64_t>(scatter))
                               : static_cast<double>(scatter);
    return std::sqrt(rounded / (n_ * (n_ - 1))) / M_;
  }

  /// The scatter about the sample's mean lacks that mean's own variance. `deviation` makes up for
  /// it as if replicas were independent, and this by the error that the mean really has.
  double under_dependence(double deviation, double sem) const {
    return std::sqrt(deviation * deviation * (n_ - 1) / n_ + sem * sem);
  }

  /// For independent replicas.
  void append(MeanCurve& curve, std::uint64_t sum, uint128 squares) const {
    curve.mean.push_back(mean(sum));
    curve.sem.push_back(deviation(sum, squares) / std::sqrt(n_));
  }

 private:
  std::uint64_t replicas_;
  double n_;
  double M_;
};

/// The least error of a count for each replica. Counts are whole, so a few batches or replicas can
/// agree by chance, and a rare event can be missing from all. Their total is therefore taken to
/// vary as if a fair coin had added 0 or 1 to each, up to 16 of them. Unlike a bare 0, the interval
/// then holds any mean that could well have left no trace.
inline double least_error(const Cell& cell, const Tally& tally) {
  const std::uint64_t coins = std::min<std::uint64_t>(degrees_of_freedom(cell, tally) + 1, 16);
  return std::sqrt(static_cast<double>(coins)) / 2 / static_cast<double>(tally.replicas());
}

/// A NaN stays.
inline void raise(double& sem, double least) { sem = sem < least ? least : sem; }

inline bool can_change_by(const Cell& cell, double t) { return t > 0 && cell.may_adopt_by(t); }

}  // namespace bassir
