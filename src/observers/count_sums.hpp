#pragma once

#include "observers/outcome.hpp"
#include "stats/estimates.hpp"

namespace bassir {

inline std::uint64_t square(std::uint32_t count) { return std::uint64_t{count} * count; }

/// Adds `term(one, other)` of each lane, from two counts that are as [entry][lane]. As a template,
/// and not unrolled, its loops vectorise.
template <class Term>
void add_terms(const SumArray& array, const Cell& cell, Lanes lanes,
               std::span<const std::uint32_t> one, std::span<const std::uint32_t> other,
               Tally& tally, Term term) {
  if (!array.among->has(cell)) return;
  const bool by_batch = array.has(batch_axis), by_lane = by_batch && !cell.has_dependent_replicas();
  const std::size_t size = array.size(cell), stride = by_batch ? batch_count : 1;
  const std::size_t batch = by_batch ? batch_of(cell, lanes.replica(0)) : 0;
  const auto add_lanes = [&]<class Count>(Count* sums, std::size_t first, std::size_t end) {
    const std::uint32_t *a = one.data(), *b = other.data();
    for (const auto* last = sums + size; sums < last; sums += stride) {
      std::conditional_t<sizeof(Count) <= 4, std::uint32_t, std::uint64_t> sum = 0;
      if (by_lane) {
#pragma GCC unroll 1
        for (std::size_t n = first; n < end; ++n) sums[batch + n] += term(a[n], b[n]);
      } else {
#pragma GCC unroll 1
        for (std::size_t n = first; n < end; ++n) sum += term(a[n], b[n]);
        sums[batch] += sum;
      }
      a += block_size;
      b += block_size;
    }
  };
  tally.raise(array, cell, [&](auto* sums) {
    // Constant bounds make the usual case quicker.
    if (lanes.end - lanes.first == block_size) return add_lanes(sums, 0, block_size);
    add_lanes(sums, lanes.first, lanes.end);
  });
}

/// The sums of some count of nodes, which give its mean and its error in the way of f.
struct CountSums {
  /// `paths` are those of the three arrays. The cells of the two sets have independent replicas,
  /// and dependent ones.
  CountSums(std::array<std::string_view, 3> paths, std::vector<const Axis*> axes,
            const CellSet& independent, const CellSet& dependent);

  /// The counts are as [entry][lane].
  void add(const Cell& cell, Lanes lanes, std::span<const std::uint32_t> counts,
           Tally& tally) const;

  /// Appends the fraction of so many `nodes` at each sample time, from entry `first` on. It cannot
  /// vary up to the time `start`.
  void estimate(const Cell& cell, const Tally& tally, std::size_t first, std::uint32_t nodes,
                double start, MeanCurve& curve) const;

  SumArray total, squares, by_batch;
};

}  // namespace bassir
