#include "observers/nodes.hpp"
#include "stats/moments.hpp"

namespace bassir {
namespace {

bool draws_adopters(const Cell& cell) {
  return (cell.seeding == Seeding::random || cell.network_redrawn) && cell.initial % cell.M != 0;
}

/// The error of a node's mean from its whole blocks and from the replicas that fill none, weighed
/// as `BatchMeans` weighs its batches.
double error_with_partial_block(const Tally& tally, std::size_t i) {
  const auto n = static_cast<double>(tally.replicas());
  const auto blocks = static_cast<double>(tally[node_sums::whole_blocks].total());
  const auto adopted = static_cast<double>(tally[node_sums::adopted][i]);
  const auto in_blocks = static_cast<double>(tally[node_sums::in_blocks][i]);
  const double rest = n - blocks * block_size, expected = block_size * adopted / n;
  const double of_blocks = static_cast<double>(tally[node_sums::block_squares][i]) -
                           expected * (2 * in_blocks - blocks * expected);
  const double of_rest = adopted - in_blocks - rest * adopted / n;
  return std::sqrt((std::max(of_blocks, 0.0) / (n - block_size) + of_rest * of_rest / (n - rest)) /
                   n);
}

/// The initial adopters, where they are the same in every replica and no other node has always
/// adopted by the first node time. Otherwise the sums cannot tell them, and none is marked.
std::vector<bool> sure_adopters(const Cell& cell, const Tally& tally) {
  std::vector<bool> always(cell.M);
  if (cell.initial == 0 || draws_adopters(cell) || tally[node_sums::adopted].empty()) return always;
  const std::uint64_t replicas = tally.replicas();
  for (std::size_t node = 0; node < cell.M; ++node)
    always[node] = tally[node_sums::adopted][node * cell.node_times.size()] == replicas;
  const bool are_initial = std::count(always.begin(), always.end(), true) == cell.initial;
  return are_initial ? always : std::vector<bool>(cell.M);
}

}  // namespace

MeanCurve estimate_nodes(const Cell& cell, const Tally& tally) {
  const std::size_t size = cell.M * cell.node_times.size();
  MeanCurve f = {std::vector(size, unknown), std::vector(size, unknown)};
  const Moments replicas(tally.replicas(), 1),
      blocks(tally[node_sums::whole_blocks].total(), block_size);
  const double per_replica = 1 / std::sqrt(static_cast<double>(tally.replicas()));
  const double per_block = std::sqrt(block_size) * per_replica;
  const double least = least_error(cell, tally);
  const std::uint64_t whole = tally[node_sums::whole_blocks].total();
  // The degrees of freedom count a partial block, unless whole ones fill all the batches.
  const bool counts_partial = whole < batch_count && whole * block_size < tally.replicas();
  const bool is_known = !cell.has_dependent_replicas() ||
                        (whole > 0 && whole + (counts_partial ? 1 : 0) >= batches_in(tally));
  const std::vector<bool> is_sure = sure_adopters(cell, tally);
  const std::size_t times = cell.node_times.size();
  const Sums& counts = tally[node_sums::adopted];
  for (std::size_t i = 0; i < counts.size(); ++i) {
    const auto adopted = static_cast<std::uint64_t>(counts[i]);
    f.mean[i] = replicas.mean(adopted);
    if (!is_known) continue;
    double sem = 0;
    if (!cell.has_dependent_replicas()) {
      sem = per_replica * replicas.deviation(adopted, adopted);
    } else if (counts_partial) {
      sem = error_with_partial_block(tally, i);
    } else {
      sem = per_block * blocks.deviation(static_cast<std::uint64_t>(tally[node_sums::in_blocks][i]),
                                         tally[node_sums::block_squares][i]);
    }
    const bool can_vary = draws_adopters(cell) || can_change_by(cell, cell.node_times[i % times]);
    if (can_vary && !is_sure[i / times]) raise(sem, least);
    if (!std::isnan(sem)) f.sem[i] = sem;
  }
  return f;
}

}  // namespace bassir
