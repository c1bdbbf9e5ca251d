#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <vector>

#include "schedule/interval_set.hpp"
#include "schedule/shard.hpp"
#include "stats/tally.hpp"

namespace bassir {

struct CellProgress {
  IntervalSet
      done;  ///< the replicas in the cell's tally, as positions in the shard's `OwnedBlocks`
  /// The shard has no more to do here. True also where it owns nothing.
  bool finished = false;

  bool operator==(const CellProgress&) const = default;
};

/// What is to be simulated of a cell: those of `blocks` that are below a number of `replicas`.
struct Quota {
  OwnedBlocks blocks;
  std::uint64_t replicas = 0;
};

/// An experiment's cells, with what one shard has simulated of them.
struct WorkDone {
  Settings settings;
  Shard shard;
  std::vector<Cell> cells;
  std::vector<Tally> tallies;  ///< one for each cell, like the next
  std::vector<CellProgress> progress;
  /// Every cell of the grid, where `cells` may be only some: in a shard of whole cells, and in the
  /// merge of some such shards.
  std::vector<CellId> roster = {};
  /// One for each cell where replicas are run again. Else the settings and the shard say.
  std::vector<Quota> quotas = {};

  std::size_t cells_in_grid() const { return std::max(roster.size(), cells.size()); }
  bool complete() const {
    return (shard.count > 1 || cells.size() == cells_in_grid()) &&
           std::all_of(progress.begin(), progress.end(), std::mem_fn(&CellProgress::finished));
  }
  OwnedBlocks owned(std::size_t cell) const {
    return quotas.empty() ? blocks_owned_by(shard, settings, cells[cell], cell)
                          : quotas[cell].blocks;
  }
};

inline WorkDone no_work_done(const Experiment& experiment, Shard shard) {
  WorkDone work = {experiment.settings, shard, {}, {}, {}, experiment.roster};
  for (const Ensemble& ensemble : experiment.ensembles) work.cells.push_back(ensemble.cell);
  work.tallies.resize(work.cells.size());
  work.progress.resize(work.cells.size());
  return work;
}

/// The blocks that replicas [first, end) touch.
inline std::uint64_t blocks_in(std::uint64_t first, std::uint64_t end) {
  return first < end ? (end - 1) / block_size - first / block_size + 1 : 0;
}

/// The positions of some cells that run together.
using Bundle = std::vector<std::size_t>;

/// Cuts a bundle into as few equal parts as leave at most `most` cells in each.
inline void cut_into(std::vector<Bundle>& parts, const Bundle& cells, std::size_t most) {
  const std::size_t count = (cells.size() + most - 1) / most;
  for (std::size_t part = 0; part < count; ++part) {
    parts.emplace_back(cells.data() + cells.size() * part / count,
                       cells.data() + cells.size() * (part + 1) / count);
  }
}

/// Replicas that are still to be simulated, of some cells that run together: positions [first, end)
/// of `owned`.
struct Piece {
  Bundle cells;
  OwnedBlocks owned;
  std::uint64_t first = 0;
  std::uint64_t end = 0;
  double seconds_per_block = 0;  ///< of all the cells: the best estimate so far

  std::uint64_t blocks() const { return blocks_in(first, end); }

  /// Removes the first `count` blocks, or all there are, and returns them.
  Piece split_off(std::uint64_t count) {
    Piece front = *this;
    if (count < blocks()) front.end = (first / block_size + count) * block_size;
    first = front.end;
    return front;
  }
};

/// Some threads are running low on work.
struct Request {
  std::uint64_t least_blocks = 1;
};

/// The work that they are handed at one time.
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
  if (tally.entries().empty()) {
    tally = std::move(more.tally);
  } else {
    tally.add(more.tally);
  }
}

}  // namespace bassir
