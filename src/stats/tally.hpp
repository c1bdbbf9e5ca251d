#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <vector>

#include "model/cell.hpp"

namespace bassir {

__extension__ using uint128 = unsigned __int128;

inline constexpr std::size_t batch_count = 32;

/// Nodes that have adopted, and of those recovered, by each sample time.
struct Trajectory {
  std::vector<std::uint32_t> adopted;
  std::vector<std::uint32_t> recovered;

  bool operator==(const Trajectory&) const = default;
};

/// The trajectories of one block, as [sample][lane]. Lanes outside [first_lane, end_lane) hold
/// nothing of meaning.
struct BlockCounts {
  std::uint64_t block = 0;
  std::uint32_t first_lane = 0;
  std::uint32_t end_lane = block_size;
  bool connected = true;  ///< of the network that the block ran on
  std::vector<std::uint32_t> adopted;
  std::vector<std::uint32_t> recovered;
};

/// The batch that a replica is summed in. See `Tally`.
inline std::size_t batch_of(const Cell& cell, std::uint64_t replica) {
  return (cell.network_redrawn ? replica / block_size : replica) % batch_count;
}

/// Sums over a set of a cell's replicas. All are integers, so any order of adding gives the same.
///
/// Batches are independent of each other: replica n goes to batch n mod 32, or, where a block
/// shares a redrawn network, to batch (n / 16) mod 32. Paired cells have the same batches.
/// The vectors are empty until the first replica comes.
struct Tally {
  std::array<std::uint64_t, batch_count> batch_replicas{};
  std::uint64_t disconnected_replicas = 0;  ///< those whose network failed `is_connected`
  std::vector<std::uint64_t> adopted;       ///< [sample][batch]
  /// [sample][batch] on a redrawn network; else [sample], since the squares give the error.
  std::vector<std::uint64_t> recovered;
  std::vector<uint128> adopted_squares;  ///< [sample], like the next two
  std::vector<uint128> contagious_squares;
  std::vector<uint128> recovered_squares;
  std::map<std::uint64_t, Trajectory> kept;  ///< by replica

  std::uint64_t replicas() const;

  /// Adds a block of `cell`, and keeps the trajectories of replicas numbered below `keep`.
  void add(const Cell& cell, const BlockCounts& counts, std::uint64_t keep);

  /// Adds other replicas of the same cell.
  void add(const Tally& other);

  bool operator==(const Tally&) const = default;
};

}  // namespace bassir
