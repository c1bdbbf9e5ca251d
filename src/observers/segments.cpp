// The curve of each segment.

#include "observers/count_sums.hpp"
#include "observers/observer.hpp"

namespace bassir {
namespace {

constexpr CellSet independent_segments = {
    "segments/sums/fixed_cell", "cell with segments whose replicas are independent",
    *[](const Cell& cell) { return cell.has_segments() && independent_cells.has(cell); }};
constexpr CellSet dependent_segments = {
    "segments/sums/redrawn_cell",
    "cell with segments, and a redrawn network or stratified sampling",
    *[](const Cell& cell) { return cell.has_segments() && dependent_cells.has(cell); }};

const CountSums segment_sums({"segments/sums/adopted", "segments/sums/adopted_squares",
                              "segments/sums/adopted_by_batch"},
                             {&segment_axis, &sample_axis}, independent_segments,
                             dependent_segments);

class SegmentsObserver : public Observer {
  void add(const Cell& cell, const BlockCounts& counts, Tally& tally) override {
    segment_sums.add(cell, counts.lanes, counts.by_segment, tally);
  }
};

std::vector<std::vector<double>> estimate_segments(const Cell& cell, const Tally& tally) {
  // Initial adopters may fall in any segment.
  const double start = cell.initial > 0 ? (cell.initial < cell.M ? -1 : 2 * largest_scale)
                                        : cell.advertising_start();
  MeanCurve f;
  for (const std::uint32_t nodes : cell.segment_nodes)
    segment_sums.estimate(cell, tally, f.mean.size(), nodes, start, f);
  return std::move(f).take_both();
}

}  // namespace

const ObserverEntry segments_observer = {
    .is_for = [](const Cell& cell) { return cell.has_segments(); },
    .group = "segments",
    .long_name = "results for the segments of the population",
    .make = make_observer<SegmentsObserver>,
    .sums = {&segment_sums.total, &segment_sums.squares, &segment_sums.by_batch},
    .estimates = {{"segments/f_mean",
                   "adopted fraction of the segment",
                   {&segment_axis, &sample_axis}},
                  {"segments/f_sem", "standard error of f_mean", {&segment_axis, &sample_axis}}},
    .estimate = estimate_segments,
    .reads_chains = true,
    .since = Release::v1_2};

}  // namespace bassir
