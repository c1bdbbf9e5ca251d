#include "stats/tally.hpp"

#include <numeric>

namespace bassir {
namespace {

template <class Sums>
void add_each(Sums& sums, const Sums& more) {
  for (std::size_t i = 0; i < more.size(); ++i) sums[i] += more[i];
}

Trajectory trajectory_of(const BlockCounts& counts, std::size_t samples, std::uint32_t lane) {
  Trajectory trajectory;
  for (std::size_t sample = 0; sample < samples; ++sample) {
    trajectory.adopted.push_back(counts.adopted[sample * block_size + lane]);
    trajectory.recovered.push_back(counts.recovered[sample * block_size + lane]);
  }
  return trajectory;
}

}  // namespace

std::uint64_t Tally::replicas() const {
  return std::accumulate(batch_replicas.begin(), batch_replicas.end(), std::uint64_t{0});
}

void Tally::add(const Cell& cell, const BlockCounts& counts, std::uint64_t keep) {
  const std::size_t samples = cell.times.size();
  const bool by_block = cell.network_redrawn;
  if (adopted.empty()) {
    adopted.resize(samples * batch_count);
    recovered.resize(samples * (by_block ? batch_count : 1));
    for (auto* squares : {&adopted_squares, &contagious_squares, &recovered_squares}) {
      squares->resize(samples);
    }
  }
  const std::uint64_t first_replica = counts.block * block_size;
  const std::size_t batch = batch_of(cell, first_replica);
  const std::size_t first = counts.first_lane;
  const std::size_t end = counts.end_lane;

  for (std::size_t sample = 0; sample < samples; ++sample) {
    const std::uint32_t* f = &counts.adopted[sample * block_size];
    const std::uint32_t* R = &counts.recovered[sample * block_size];
    std::uint64_t f_sum = 0, R_sum = 0, f_squares = 0, I_squares = 0, R_squares = 0;
    for (std::size_t lane = first; lane < end; ++lane) {
      const std::uint32_t I = f[lane] - R[lane];
      f_sum += f[lane];
      R_sum += R[lane];
      f_squares += std::uint64_t{f[lane]} * f[lane];
      I_squares += std::uint64_t{I} * I;
      R_squares += std::uint64_t{R[lane]} * R[lane];
    }
    std::uint64_t* batches = &adopted[sample * batch_count + batch];
    if (by_block) {
      *batches += f_sum;
    } else {
      for (std::size_t lane = first; lane < end; ++lane) batches[lane] += f[lane];
    }
    recovered[by_block ? sample * batch_count + batch : sample] += R_sum;
    adopted_squares[sample] += f_squares;
    contagious_squares[sample] += I_squares;
    recovered_squares[sample] += R_squares;
  }

  for (std::uint32_t lane = counts.first_lane; lane < end; ++lane) {
    ++batch_replicas[by_block ? batch : batch + lane];
    if (!counts.connected) ++disconnected_replicas;
    if (first_replica + lane < keep)
      kept[first_replica + lane] = trajectory_of(counts, samples, lane);
  }
}

void Tally::add(const Tally& other) {
  if (adopted.empty()) {
    *this = other;
    return;
  }
  add_each(batch_replicas, other.batch_replicas);
  disconnected_replicas += other.disconnected_replicas;
  add_each(adopted, other.adopted);
  add_each(recovered, other.recovered);
  add_each(adopted_squares, other.adopted_squares);
  add_each(contagious_squares, other.contagious_squares);
  add_each(recovered_squares, other.recovered_squares);
  kept.insert(other.kept.begin(), other.kept.end());
}

}  // namespace bassir
