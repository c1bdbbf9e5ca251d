#include "stats/estimates.hpp"

#include <algorithm>
#include <cmath>

#include "stats/moments.hpp"

namespace bassir {
namespace {

/// Batches that agree by chance must not hide that the replicas differ.
void raise_to_spread(MeanCurve& f, const Cell& cell, const Tally& tally,
                     const std::vector<double>& spreads) {
  const double least = least_error(cell, tally) / cell.M;
  const double root = std::sqrt(static_cast<double>(tally.replicas()));
  for (std::size_t i = 0; i < spreads.size(); ++i)
    raise(f.sem[i], std::min(least, spreads[i] / root));
}

void estimate_I_and_R(const Cell& cell, const Tally& tally, Estimates& estimates) {
  const Moments moments(cell, tally);
  const BatchMeans batches(cell, tally);
  const std::vector<std::uint64_t> totals = tally[curve_sums::adopted].totals<batch_count>();
  const double least = least_error(cell, tally) / cell.M;
  estimates.I = MeanCurve::with_room_for(cell);
  estimates.R = MeanCurve::with_room_for(cell);
  const Sums& adopted_sums = tally[curve_sums::adopted];
  const Sums& recovered_sums = tally[curve_sums::recovered];
  const Sums& recovered_by_batch = tally[curve_sums::recovered_by_batch];
  const Sums& contagious_squares = tally[curve_sums::contagious_squares];
  const Sums& recovered_squares = tally[curve_sums::recovered_squares];
  for (std::size_t sample = 0; sample < cell.times.size(); ++sample) {
    if (cell.has_dependent_replicas()) {
      const BatchSums adopted = sums_at(adopted_sums, sample);
      const BatchSums recovered = sums_at(recovered_by_batch, sample);
      BatchSums contagious{};
      for (std::size_t b = 0; b < batch_count; ++b) contagious[b] = adopted[b] - recovered[b];
      estimates.I.append(batches.of(contagious));
      estimates.R.append(batches.of(recovered));
    } else {
      const auto recovered = static_cast<std::uint64_t>(recovered_sums[sample]);
      moments.append(estimates.I, totals[sample] - recovered, contagious_squares[sample]);
      moments.append(estimates.R, recovered, recovered_squares[sample]);
    }
    if (!can_change_by(cell, cell.times[sample])) continue;
    if (cell.rates.r == 0 && cell.initial == cell.M) continue;
    raise(estimates.I.sem.back(), least);
    if (cell.rates.r > 0) raise(estimates.R.sem.back(), least);
  }
}

}  // namespace

MeanCurve MeanCurve::unknown_at(const Cell& cell) {
  const std::vector<double> values(cell.times.size(), unknown);
  return {values, values};
}

MeanCurve MeanCurve::with_room_for(const Cell& cell) {
  MeanCurve curve;
  curve.mean.reserve(cell.times.size());
  curve.sem.reserve(cell.times.size());
  return curve;
}

void MeanCurve::append(const Batched& estimate) {
  mean.push_back(estimate.value);
  // A NaN that arithmetic made may differ in its bits between processors.
  const double error = estimate.sem();
  sem.push_back(std::isnan(error) ? unknown : error);
}

std::vector<std::vector<double>> MeanCurve::take_both() && {
  std::vector<std::vector<double>> both(2);
  both[0].swap(mean);
  both[1].swap(sem);
  return both;
}

MeanCurve measure_f(const Cell& cell, const Tally& tally) {
  if (tally.replicas() == 0) return MeanCurve::unknown_at(cell);
  const Moments moments(cell, tally);
  const BatchMeans batches(cell, tally);
  const std::vector<std::uint64_t> adopted = tally[curve_sums::adopted].totals<batch_count>();
  MeanCurve f = MeanCurve::with_room_for(cell);
  const Sums& adopted_squares = tally[curve_sums::adopted_squares];
  for (std::size_t sample = 0; sample < cell.times.size(); ++sample) {
    if (cell.has_dependent_replicas()) {
      f.append(batches.f(sample));
    } else {
      moments.append(f, adopted[sample], adopted_squares[sample]);
    }
  }
  return f;
}

MeanCurve estimate_f(const Cell& cell, const Tally& tally) {
  MeanCurve f = measure_f(cell, tally);
  if (cell.has_dependent_replicas() && tally.replicas() > 0)
    raise_to_spread(f, cell, tally, estimate_spread(cell, tally, f));
  return f;
}

std::vector<double> estimate_spread(const Cell& cell, const Tally& tally, const MeanCurve& f) {
  const Moments moments(cell, tally);
  const std::vector<std::uint64_t> adopted = tally[curve_sums::adopted].totals<batch_count>();
  std::vector<double> spreads;
  spreads.reserve(adopted.size());
  const Sums& adopted_squares = tally[curve_sums::adopted_squares];
  for (std::size_t sample = 0; sample < cell.times.size(); ++sample) {
    const double spread = moments.deviation(adopted[sample], adopted_squares[sample]);
    const bool is_corrected = cell.sampling == Sampling::stratified && !std::isnan(f.sem[sample]);
    spreads.push_back(is_corrected ? moments.under_dependence(spread, f.sem[sample]) : spread);
  }
  return spreads;
}

bool rests_on_few_outbreaks(const Cell& cell, const MeanCurve& f) {
  if (cell.initial == 0 || cell.initial == cell.M || cell.rates.q == 0) return false;
  // The mean rounds, so no growth at all may look like a little.
  return f.mean.back() - cell.initial_fraction() * (1 + 1e-15) <= 5 * f.sem.back();
}

std::uint64_t degrees_of_freedom(const Cell& cell, const Tally& tally) {
  const std::uint64_t independent =
      cell.has_dependent_replicas() ? batches_in(tally) : tally.replicas();
  return independent > 0 ? independent - 1 : 0;
}

Estimates estimate(const Cell& cell, const Tally& tally) {
  Estimates estimates;
  estimates.replicas = tally.replicas();
  estimates.degrees_of_freedom = degrees_of_freedom(cell, tally);
  estimates.f = measure_f(cell, tally);
  if (estimates.replicas == 0) {
    estimates.I = estimates.R = estimates.f;
    estimates.f_std = estimates.f.sem;
  } else {
    estimate_I_and_R(cell, tally, estimates);
    estimates.f_std = estimate_spread(cell, tally, estimates.f);
    if (cell.has_dependent_replicas()) raise_to_spread(estimates.f, cell, tally, estimates.f_std);
  }
  estimates.t_half = estimate_half_life(cell, estimates.f);
  return estimates;
}

}  // namespace bassir
