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

BatchMeans::BatchMeans(std::uint32_t nodes, const Tally& tally)
    : adopted_(tally[curve_sums::adopted]),
      M_(nodes),
      replicas_(static_cast<double>(tally.replicas())) {
  const Sums& sizes = tally[curve_sums::replicas];
  for (std::size_t batch = 0; batch < sizes.size(); ++batch) {
    sizes_[batch] = static_cast<double>(sizes[batch]);
    // A batch pulls the mean towards itself. This scale undoes that, for batches of any sizes.
    const double others = replicas_ - sizes_[batch];
    scales_[batch] = others > 0 ? 1 / (M_ * std::sqrt(replicas_ * others))
                                : std::numeric_limits<double>::quiet_NaN();
  }
}

template <class Count>
Batched BatchMeans::of(const Count* sums) const {
  // The sums are below 2^62, and signed numbers convert faster: narrow ones as vectors.
  using Signed = std::conditional_t<sizeof(Count) < 4, std::int32_t, std::int64_t>;
  std::make_unsigned_t<Signed> all = 0;
  for (std::size_t batch = 0; batch < batch_count; ++batch) all += sums[batch];
  const double mean = static_cast<double>(all) / replicas_;
  Batched fraction{mean / M_};
  for (std::size_t batch = 0; batch < batch_count; ++batch) {
    const auto sum = static_cast<double>(static_cast<Signed>(sums[batch]));
    fraction.errors[batch] = (sum - sizes_[batch] * mean) * scales_[batch];
  }
  return fraction;
}

Batched BatchMeans::of(const BatchSums& sums) const { return of(sums.data()); }

Batched BatchMeans::f(std::size_t sample) const {
  return std::visit([&](const auto& sums) { return of(&sums[sample * batch_count]); },
                    adopted_.values());
}

BatchedCurve::BatchedCurve(const Cell& cell, const Tally& tally) : t(cell.times) {
  f.reserve(t.size() + 1);
  if (t.front() > 0) {
    t.insert(t.begin(), 0);
    f.push_back({cell.initial_fraction()});
  }
  const BatchMeans batches(cell, tally);
  for (std::size_t sample = 0; sample < cell.times.size(); ++sample) f.push_back(batches.f(sample));
}

Batched BatchedCurve::rise(std::size_t from, std::size_t to) const {
  Batched difference = f[to];
  difference.add(-1, f[from]);
  return difference;
}

std::uint64_t batches_in(const Tally& tally) {
  if (tally.replicas() == 0) return 0;
  const BatchSums sizes = sums_at(tally[curve_sums::replicas], 0);
  return batch_count - static_cast<std::size_t>(std::count(sizes.begin(), sizes.end(), 0));
}

}  // namespace bassir
