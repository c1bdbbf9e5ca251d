#pragma once

#include <cstdint>
#include <limits>
#include <vector>

#include "results/interval_set.hpp"
#include "results/shard.hpp"
#include "stats/tally.hpp"

namespace bassir {

/// The blocks that replicas [first, end) touch.
inline std::uint64_t blocks_in(std::uint64_t first, std::uint64_t end) {
  return first < end ? (end - 1) / block_size - first / block_size + 1 : 0;
}

/// Replicas of a cell that are still to be simulated: positions [first, end) of `share`.
struct Piece {
  std::size_t cell = 0;
  Share share;
  std::uint64_t first = 0;
  std::uint64_t end = 0;
  double seconds_per_block = 0;  ///< the best estimate so far

  std::uint64_t blocks() const { return blocks_in(first, end); }

  /// Removes the first `count` blocks, or all there are, and returns them.
  Piece split_off(std::uint64_t count) {
    Piece front = *this;
    if (count < blocks()) front.end = (first / block_size + count) * block_size;
    first = front.end;
    return front;
  }
};

/// What one rank may use.
struct Allotment {
  std::uint32_t threads = 1;
  std::uint64_t simulator_bytes = std::numeric_limits<std::uint64_t>::max();  ///< for each thread
};

/// The work that rank 0 hands a rank at one time.
using Lease = std::vector<Piece>;

/// Finished replicas of a cell.
struct Contribution {
  std::size_t cell = 0;
  IntervalSet positions;
  Tally tally;
  double blocks = 0;   ///< a part of one, if that was long
  double seconds = 0;  ///< that threads spent on them
};

/// Adds `more` to a tally and to the positions that it holds.
inline void absorb(Tally& tally, IntervalSet& positions, Contribution&& more) {
  for (const Interval interval : more.positions.intervals()) positions.add(interval);
  if (tally.adopted.empty()) {
    tally = std::move(more.tally);
  } else {
    tally.add(more.tally);
  }
}

}  // namespace bassir
