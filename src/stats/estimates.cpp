#include "stats/estimates.hpp"

#include <algorithm>
#include <cmath>

#include "stats/batches.hpp"

namespace bassir {
namespace {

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
double least_error(const Cell& cell, const Tally& tally) {
  const std::uint64_t coins = std::min<std::uint64_t>(degrees_of_freedom(cell, tally) + 1, 16);
  return std::sqrt(static_cast<double>(coins)) / 2 / static_cast<double>(tally.replicas());
}

/// A NaN stays.
void raise(double& sem, double least) { sem = sem < least ? least : sem; }

/// Batches that agree by chance must not hide that the replicas differ.
void raise_to_spread(MeanCurve& f, const Cell& cell, const Tally& tally,
                     const std::vector<double>& spreads) {
  const double least = least_error(cell, tally) / cell.M;
  const double root = std::sqrt(static_cast<double>(tally.replicas()));
  for (std::size_t i = 0; i < spreads.size(); ++i)
    raise(f.sem[i], std::min(least, spreads[i] / root));
}

bool can_change_by(const Cell& cell, double t) {
  return t > 0 && (cell.rates.p > 0 || cell.initial > 0);
}

bool draws_adopters(const Cell& cell) {
  return (cell.seeding == Seeding::random || cell.network_redrawn) && cell.initial % cell.M != 0;
}

/// The error of a node's mean from its whole blocks and from the replicas that fill none, weighed
/// as `BatchMeans` weighs its batches.
double error_with_partial_block(const Tally& tally, std::size_t i) {
  const auto n = static_cast<double>(tally.replicas());
  const auto blocks = static_cast<double>(tally.whole_blocks.total());
  const auto adopted = static_cast<double>(tally.node_adopted[i]);
  const auto in_blocks = static_cast<double>(tally.node_in_blocks[i]);
  const double rest = n - blocks * block_size, expected = block_size * adopted / n;
  const double of_blocks = static_cast<double>(tally.node_block_squares[i]) -
                           expected * (2 * in_blocks - blocks * expected);
  const double of_rest = adopted - in_blocks - rest * adopted / n;
  return std::sqrt((std::max(of_blocks, 0.0) / (n - block_size) + of_rest * of_rest / (n - rest)) /
                   n);
}

/// The initial adopters, where they are the same in every replica and no other node has always
/// adopted by the first node time. Otherwise the sums cannot tell them, and none is marked.
std::vector<bool> sure_adopters(const Cell& cell, const Tally& tally) {
  std::vector<bool> always(cell.M);
  if (cell.initial == 0 || draws_adopters(cell) || tally.node_adopted.empty()) return always;
  const std::uint64_t replicas = tally.replicas();
  for (std::size_t node = 0; node < cell.M; ++node)
    always[node] = tally.node_adopted[node * cell.node_times.size()] == replicas;
  const bool are_initial = std::count(always.begin(), always.end(), true) == cell.initial;
  return are_initial ? always : std::vector<bool>(cell.M);
}

void estimate_I_and_R(const Cell& cell, const Tally& tally, Estimates& estimates) {
  const Moments moments(cell, tally);
  const BatchMeans batches(cell, tally);
  const std::vector<std::uint64_t> totals = tally.adopted.totals<batch_count>();
  const double least = least_error(cell, tally) / cell.M;
  estimates.I = MeanCurve::with_room_for(cell);
  estimates.R = MeanCurve::with_room_for(cell);
  for (std::size_t sample = 0; sample < cell.times.size(); ++sample) {
    if (cell.has_dependent_replicas()) {
      const BatchSums adopted = sums_at(tally.adopted, sample);
      const BatchSums recovered = sums_at(tally.recovered_by_batch, sample);
      BatchSums contagious{};
      for (std::size_t b = 0; b < batch_count; ++b) contagious[b] = adopted[b] - recovered[b];
      estimates.I.append(batches.of(contagious));
      estimates.R.append(batches.of(recovered));
    } else {
      const auto recovered = static_cast<std::uint64_t>(tally.recovered[sample]);
      moments.append(estimates.I, totals[sample] - recovered, tally.contagious_squares[sample]);
      moments.append(estimates.R, recovered, tally.recovered_squares[sample]);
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

MeanCurve measure_f(const Cell& cell, const Tally& tally) {
  if (tally.replicas() == 0) return MeanCurve::unknown_at(cell);
  const Moments moments(cell, tally);
  const BatchMeans batches(cell, tally);
  const std::vector<std::uint64_t> adopted = tally.adopted.totals<batch_count>();
  MeanCurve f = MeanCurve::with_room_for(cell);
  for (std::size_t sample = 0; sample < cell.times.size(); ++sample) {
    if (cell.has_dependent_replicas()) {
      f.append(batches.f(sample));
    } else {
      moments.append(f, adopted[sample], tally.adopted_squares[sample]);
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
  const std::vector<std::uint64_t> adopted = tally.adopted.totals<batch_count>();
  std::vector<double> spreads;
  spreads.reserve(adopted.size());
  for (std::size_t sample = 0; sample < cell.times.size(); ++sample) {
    const double spread = moments.deviation(adopted[sample], tally.adopted_squares[sample]);
    const bool is_corrected = cell.sampling == Sampling::stratified && !std::isnan(f.sem[sample]);
    spreads.push_back(is_corrected ? moments.under_dependence(spread, f.sem[sample]) : spread);
  }
  return spreads;
}

MeanCurve estimate_nodes(const Cell& cell, const Tally& tally) {
  const std::size_t size = cell.M * cell.node_times.size();
  MeanCurve f = {std::vector(size, unknown), std::vector(size, unknown)};
  const Moments replicas(tally.replicas(), 1), blocks(tally.whole_blocks.total(), block_size);
  const double per_replica = 1 / std::sqrt(static_cast<double>(tally.replicas()));
  const double per_block = std::sqrt(block_size) * per_replica;
  const double least = least_error(cell, tally);
  const std::uint64_t whole = tally.whole_blocks.total();
  // The degrees of freedom count a partial block, unless whole ones fill all the batches.
  const bool counts_partial = whole < batch_count && whole * block_size < tally.replicas();
  const bool is_known = !cell.has_dependent_replicas() ||
                        (whole > 0 && whole + (counts_partial ? 1 : 0) >= batches_in(tally));
  const std::vector<bool> is_sure = sure_adopters(cell, tally);
  const std::size_t times = cell.node_times.size();
  for (std::size_t i = 0; i < tally.node_adopted.size(); ++i) {
    const auto adopted = static_cast<std::uint64_t>(tally.node_adopted[i]);
    f.mean[i] = replicas.mean(adopted);
    if (!is_known) continue;
    double sem = 0;
    if (!cell.has_dependent_replicas()) {
      sem = per_replica * replicas.deviation(adopted, adopted);
    } else if (counts_partial) {
      sem = error_with_partial_block(tally, i);
    } else {
      sem = per_block * blocks.deviation(static_cast<std::uint64_t>(tally.node_in_blocks[i]),
                                         tally.node_block_squares[i]);
    }
    const bool can_vary = draws_adopters(cell) || can_change_by(cell, cell.node_times[i % times]);
    if (can_vary && !is_sure[i / times]) raise(sem, least);
    if (!std::isnan(sem)) f.sem[i] = sem;
  }
  return f;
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
  estimates.t_half = estimate_half_life(cell.times, estimates.f, cell.initial_fraction());
  return estimates;
}

}  // namespace bassir
