#pragma once

#include <cstdint>
#include <map>
#include <span>
#include <string_view>
#include <vector>

#include "model/cell.hpp"
#include "stats/sums.hpp"

namespace bassir {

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
  /// As [node][node time], a bit for each lane in which the node has adopted. Where
  /// `needs_earlier_lanes`, those before `first_lane` are valid too.
  std::vector<LaneBits> nodes = {};
};

/// Whether the sums of these lanes include some over their whole block.
inline bool needs_earlier_lanes(const Cell& cell, std::uint32_t end_lane) {
  return !cell.node_times.empty() && cell.has_dependent_replicas() && end_lane == block_size;
}

/// The batch that a replica is summed in. See `Tally`.
inline std::size_t batch_of(const Cell& cell, std::uint64_t replica) {
  return (cell.has_dependent_replicas() ? replica / block_size : replica) % batch_count;
}

/// Sums over a set of a cell's replicas. All are integers, so any order of adding gives the same.
/// Each array has a row in tally.cpp, and is empty until the first replica comes.
///
/// Batches are independent of each other: replica n goes to batch n mod 32, or, where those of a
/// block depend on each other, to batch (n / 16) mod 32. Paired cells have the same batches.
struct Tally {
  Sums batch_replicas;
  Sums disconnected_replicas;  ///< those whose network failed `is_connected`
  Sums adopted;
  Sums recovered;  ///< of independent replicas, whose squares give the error
  Sums recovered_by_batch;
  Sums adopted_squares;
  Sums contagious_squares;
  Sums recovered_squares;
  Sums node_adopted;
  // Batches for each node would be too large, so its error under dependence is from whole blocks.
  Sums whole_blocks;
  Sums node_in_blocks;
  Sums node_block_squares;
  std::map<std::uint64_t, Trajectory> kept;  ///< by replica

  std::uint64_t replicas() const { return batch_replicas.total(); }

  /// Adds a block of `cell`, and keeps the trajectories of replicas numbered below `keep`.
  void add(const Cell& cell, const BlockCounts& counts, std::uint64_t keep);

  /// Adds other replicas of the same cell.
  void add(const Tally& other);

  bool operator==(const Tally&) const = default;
};

/// Which cells have an array: see `Cell::has_dependent_replicas`.
enum class Among : std::uint8_t { all, independent, dependent };

struct SumAxes {
  bool sample = false;
  bool batch = false;
  bool node = false;  ///< two axes: the node, and the node time
};

/// One array of `Tally`, as [sample][batch] less the axes that it lacks, or as [node][node time].
struct SumArray {
  std::string_view name;  ///< in the result file, like the next
  std::string_view long_name;
  Sums Tally::*member;
  void (&add)(const SumArray&, const Cell&, const BlockCounts&, Tally&);
  int power = 0;  ///< a replica adds at most M to this power; by node, a block adds 16 to it
  SumAxes by = {};
  Among among = Among::all;
  bool needs_node_times = by.node;

  bool is_in(const Cell& cell) const {
    if (needs_node_times && cell.node_times.empty()) return false;
    return among != (cell.has_dependent_replicas() ? Among::independent : Among::dependent);
  }
  /// Whether it may need more than 64 bits.
  bool is_wide() const { return power > 1 && !by.node; }
  /// The most that a whole block adds to one entry.
  uint128 most_from_block(const Cell& cell) const {
    uint128 most = by.node || (by.batch && !cell.has_dependent_replicas()) ? 1 : block_size;
    for (int n = 0; n < power; ++n) most *= by.node ? block_size : cell.M;
    return most;
  }
  std::size_t size(const Cell& cell) const {
    if (by.node) return cell.M * cell.node_times.size();
    return (by.sample ? cell.times.size() : 1) * (by.batch ? batch_count : 1);
  }
};

std::span<const SumArray> sum_arrays();

}  // namespace bassir
