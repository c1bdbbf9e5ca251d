#include "stats/batches.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

namespace bassir {

void Batched::add(double factor, const Batched& other) {
  value += factor * other.value;
  for (std::size_t batch = 0; batch < batch_count; ++batch) {
    errors[batch] += factor * other.errors[batch];
  }
}

double Batched::sem() const {
  return std::sqrt(std::inner_product(errors.begin(), errors.end(), errors.begin(), 0.0));
}

BatchMeans::BatchMeans(const Cell& cell, const Tally& tally)
    : tally_(&tally), M_(cell.M), replicas_(static_cast<double>(tally.replicas())) {
  for (std::size_t batch = 0; batch < tally.batch_replicas.size(); ++batch) {
    sizes_[batch] = static_cast<double>(tally.batch_replicas[batch]);
    // A batch pulls the mean towards itself. This scale undoes that, for batches of any sizes.
    const double others = replicas_ - sizes_[batch];
    scales_[batch] = others > 0 ? 1 / (M_ * std::sqrt(replicas_ * others))
                                : std::numeric_limits<double>::quiet_NaN();
  }
}

Batched BatchMeans::of(const BatchSums& sums) const {
  const double mean = static_cast<double>(total(sums)) / replicas_;
  Batched fraction{mean / M_};
  for (std::size_t batch = 0; batch < batch_count; ++batch) {
    // The sums are below 2^62, and a signed number converts faster.
    const auto sum = static_cast<double>(static_cast<std::int64_t>(sums[batch]));
    fraction.errors[batch] = (sum - sizes_[batch] * mean) * scales_[batch];
  }
  return fraction;
}

Batched BatchMeans::f(std::size_t sample) const { return of(sums_at(tally_->adopted, sample)); }

std::uint64_t batches_in(const Tally& tally) {
  const BatchSums sizes =
      tally.batch_replicas.empty() ? BatchSums{} : sums_at(tally.batch_replicas, 0);
  return batch_count - static_cast<std::size_t>(std::count(sizes.begin(), sizes.end(), 0));
}

}  // namespace bassir
