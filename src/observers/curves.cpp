// The sums behind f, I and R. Their estimates are in stats/, since verdicts and stopping need them.

#include "observers/observer.hpp"

namespace bassir {
namespace {

std::uint64_t square(std::uint32_t count) { return std::uint64_t{count} * count; }

/// Adds `term(adopted, recovered)` of each lane. As a template, and not unrolled, its loops
/// vectorise.
template <class Term>
void add_terms(const SumArray& array, const Cell& cell, const BlockCounts& counts, Tally& tally,
               Term term) {
  if (!array.among->has(cell)) return;
  const bool by_batch = array.has(batch_axis), by_lane = by_batch && !cell.has_dependent_replicas();
  const std::size_t size = array.size(cell), stride = by_batch ? batch_count : 1;
  const std::size_t batch = by_batch ? batch_of(cell, counts.lanes.replica(0)) : 0;
  const auto add_lanes = [&](auto* sums, std::size_t first, std::size_t end) {
    const std::uint32_t *f = counts.adopted.data(), *R = counts.recovered.data();
    for (const auto* last = sums + size; sums < last; sums += stride) {
      std::uint64_t sum = 0;
      if (by_lane) {
#pragma GCC unroll 1
        for (std::size_t n = first; n < end; ++n) sums[batch + n] += term(f[n], R[n]);
      } else {
#pragma GCC unroll 1
        for (std::size_t n = first; n < end; ++n) sum += term(f[n], R[n]);
        sums[batch] += sum;
      }
      f += block_size;
      R += block_size;
    }
  };
  tally.raise(array, cell, [&](auto* sums) {
    // Constant bounds make the usual case quicker.
    if (counts.lanes.end - counts.lanes.first == block_size) return add_lanes(sums, 0, block_size);
    add_lanes(sums, counts.lanes.first, counts.lanes.end);
  });
}

class CurvesObserver : public Observer {
  void add(const Cell& cell, const BlockCounts& counts, Tally& tally) override {
    using namespace curve_sums;
    const auto sum = [&](const SumArray& array, auto term) {
      add_terms(array, cell, counts, tally, term);
    };
    sum(replicas, [](auto, auto) { return 1U; });
    sum(disconnected, [&](auto, auto) { return counts.connected ? 0U : 1U; });
    sum(adopted, [](auto f, auto) { return f; });
    for (const SumArray* array : {&recovered, &recovered_by_batch})
      sum(*array, [](auto, auto R) { return R; });
    sum(adopted_squares, [](auto f, auto) { return square(f); });
    sum(contagious_squares, [](auto f, auto R) { return square(f - R); });
    sum(recovered_squares, [](auto, auto R) { return square(R); });
  }
};

}  // namespace

const ObserverEntry curves_observer = {
    .make = make_observer<CurvesObserver>,
    .sums = {&curve_sums::replicas, &curve_sums::disconnected, &curve_sums::adopted,
             &curve_sums::recovered, &curve_sums::recovered_by_batch, &curve_sums::adopted_squares,
             &curve_sums::contagious_squares, &curve_sums::recovered_squares},
    .reads_chains = true,
    .since = Release::v1_0};

}  // namespace bassir
