#include "stats/estimates.hpp"

namespace bassir {

MeanCurve estimate_shift(const Cell& cell, const Tally& tally, const Tally* baseline) {
  if (baseline == nullptr || tally.replicas() == 0 || baseline->replicas() == 0) {
    return MeanCurve::unknown_at(cell);
  }
  if (cell.heterogeneity.eta == 0) {
    const std::vector<double> zeros(cell.times.size());
    return {zeros, zeros};
  }
  const BatchMeans own(cell, tally);
  const BatchMeans homogeneous(cell, *baseline);
  MeanCurve shift;
  for (std::size_t sample = 0; sample < cell.times.size(); ++sample) {
    Batched difference = own.f(sample);
    difference.add(-1, homogeneous.f(sample));
    shift.append(difference);
  }
  return shift;
}

}  // namespace bassir
