#include "observers/count_sums.hpp"

#include "stats/moments.hpp"

namespace bassir {

CountSums::CountSums(std::array<std::string_view, 3> paths, std::vector<const Axis*> axes,
                     const CellSet& independent, const CellSet& dependent)
    : total{{paths[0], "sum of the count", axes}, all_nodes, &independent},
      squares{{paths[1], "sum of the squared count", axes}, all_nodes_squared, &independent, true},
      by_batch{{paths[2], "sum of the count", std::move(axes)}, all_nodes, &dependent} {
  by_batch.axes.push_back(&batch_axis);
}

void CountSums::add(const Cell& cell, Lanes lanes, std::span<const std::uint32_t> counts,
                    Tally& tally) const {
  for (const SumArray* array : {&total, &by_batch})
    add_terms(*array, cell, lanes, counts, counts, tally, [](auto count, auto) { return count; });
  add_terms(squares, cell, lanes, counts, counts, tally,
            [](auto count, auto) { return square(count); });
}

void CountSums::estimate(const Cell& cell, const Tally& tally, std::size_t first,
                         std::uint32_t nodes, double start, MeanCurve& curve) const {
  const Moments moments(tally.replicas(), nodes);
  const BatchMeans batches(nodes, tally);
  const double least = least_error(cell, tally) / nodes;
  for (std::size_t sample = 0, at = first; sample < cell.times.size(); ++sample, ++at) {
    if (tally.replicas() == 0) {
      curve.append({unknown, {unknown}});
    } else if (cell.has_dependent_replicas()) {
      curve.append(batches.of(sums_at(tally[by_batch], at)));
    } else {
      moments.append(curve, static_cast<std::uint64_t>(tally[total][at]), tally[squares][at]);
    }
    if (cell.times[sample] > start) raise(curve.sem.back(), least);
  }
}

}  // namespace bassir
