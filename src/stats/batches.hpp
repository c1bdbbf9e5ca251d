#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <numeric>

#include "stats/tally.hpp"

namespace bassir {

/// An estimate, with each batch's share of its error. Batches are independent, but one batch of two
/// cells is not, since they share random numbers. Adding these share by share keeps the error of
/// any linear combination right, whatever the correlation between cells or times. That is the
/// jackknife in closed form; for any other smooth function, add the means times its derivatives.
struct Batched {
  double value = 0;
  std::array<double, batch_count> errors{};

  /// Adds `factor` times `other`.
  void add(double factor, const Batched& other);
  double sem() const;
};

using BatchSums = std::array<std::uint64_t, batch_count>;

/// One sample's part of a tally's sums by [sample][batch].
inline BatchSums sums_at(const Sums& sums, std::size_t sample) {
  BatchSums part;
  sums.copy(sample * batch_count, part);
  return part;
}

inline std::uint64_t total(const BatchSums& sums) {
  return std::accumulate(sums.begin(), sums.end(), std::uint64_t{0});
}

/// Makes a `Batched` fraction of the nodes from a tally's sums by batch.
class BatchMeans {
 public:
  BatchMeans(const Cell& cell, const Tally& tally) : BatchMeans(cell.M, tally) {}
  /// Of only so many of them.
  BatchMeans(std::uint32_t nodes, const Tally& tally);

  /// The value is NaN with no replicas, and the errors are with fewer than two batches.
  Batched of(const BatchSums& sums) const;
  /// Of the adopted nodes. The tally must have replicas.
  Batched f(std::size_t sample) const;

 private:
  template <class Count>
  Batched of(const Count* sums) const;

  const Sums& adopted_;
  double M_;
  double replicas_;
  std::array<double, batch_count> sizes_{};
  std::array<double, batch_count> scales_{};
};

/// A cell's f at its sample times, and at t = 0 whether or not that is one.
struct BatchedCurve {
  /// The tally must have replicas.
  BatchedCurve(const Cell& cell, const Tally& tally);

  /// Between two positions.
  Batched rise(std::size_t from, std::size_t to) const;

  std::vector<double> t;
  std::vector<Batched> f;
};

/// The batches that have replicas.
std::uint64_t batches_in(const Tally& tally);

}  // namespace bassir
