#include "results/join.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <tuple>
#include <utility>

#include "base/error.hpp"

namespace bassir {
namespace {

/// Each shard that has replicas of a cell has searched for them by itself.
void take_best_nodes(Cell& cell, const BestNodes& more, Shard shard) {
  if (cell.best.empty()) cell.best = more;
  if (more.empty() || more.numbers == cell.best.numbers) return;
  throw InputError(fmt::format(
      "shard {}/{} chose other initial adopters than an earlier one for the cell {}, since one of "
      "them was short of memory. Run that again with --overwrite and the memory of the others",
      shard.index, shard.count, describe(cell)));
}

}  // namespace

Join::Join(const Result& shard)
    : pattern_{{shard.settings, shard.shard, shard.cells, {}, {}, shard.roster}, shard.stream},
      places_(shard.cells_in_grid()) {
  for (std::size_t i = 0; i < shard.roster.size(); ++i) positions_[shard.roster[i]] = i;
}

void Join::add(Result shard) {
  stream_ = std::max(stream_, shard.stream);
  runs_.insert(runs_.end(), shard.runs.begin(), shard.runs.end());
  for (std::size_t i = 0; i < shard.cells.size(); ++i) {
    Place& place = places_.at(positions_.empty() ? i : positions_.at(id_of(shard.cells[i])));
    const OwnedBlocks owned = shard.owned(i);
    CellProgress& progress = shard.progress[i];
    if (!positions_.empty() && place.is_filled) {
      // After a change of the grid, two shards may have run one whole cell.
      if (place.finished || place.tally.replicas() > shard.tallies[i].replicas()) continue;
      place = {};
    }
    if (!std::exchange(place.is_filled, true)) {
      place.cell = std::move(shard.cells[i]);
      place.bounds = shard.bounds[i];
      if (!shard.nodes.empty()) place.nodes = shard.nodes[i];
      place.tally = std::move(shard.tallies[i]);
    } else {
      take_best_nodes(place.cell, shard.cells[i].best, shard.shard);
      place.tally.add(shard.tallies[i]);
    }
    if (progress.done.size() > 0) place.shares.push_back({owned, std::move(progress.done)});
    place.finished |= owned.stride == 1 ? progress.finished
                                        : !shard.settings.precision &&
                                              place.tally.replicas() == shard.settings.replicas;
  }
}

IntervalSet Join::replicas_in(const Place& place) {
  std::vector<Interval> pieces;
  if (place.finished) pieces.push_back({0, place.tally.replicas()});
  for (std::size_t n = 0; n < place.shares.size() && !place.finished; ++n) {
    const auto& [owned, done] = place.shares[n];
    for (const Interval interval : done.intervals()) {
      for (Piece rest = {{}, owned, interval.first, interval.end}; rest.blocks() > 0;) {
        const Piece run = rest.split_off(owned.stride == 1 ? rest.blocks() : 1);
        pieces.push_back({owned.replica_at(run.first), owned.replica_at(run.end - 1) + 1});
      }
    }
  }
  std::sort(pieces.begin(), pieces.end(), [](Interval a, Interval b) { return a.first < b.first; });
  IntervalSet replicas;
  for (const Interval piece : pieces) replicas.add(piece);
  return replicas;
}

/// Cells on one network have one table, also where they come from several shards.
std::shared_ptr<const NodeTable> Join::shared_table(const Place& place) {
  if (positions_.empty()) return place.nodes;
  for (const Place* first : first_on_network_) {
    if (share_network(first->cell, place.cell) && first->nodes->labels == place.nodes->labels)
      return first->nodes;
  }
  first_on_network_.push_back(&place);
  return place.nodes;
}

Result Join::take() {
  Result merged = {{std::move(pattern_.settings), {}, {}, {}, {}}, stream_, std::move(runs_)};
  std::erase_if(places_, [](const Place& place) { return !place.is_filled; });
  if (places_.size() < pattern_.roster.size()) merged.roster = std::move(pattern_.roster);
  for (const Place& place : places_) {
    if (place.nodes) merged.nodes.push_back(shared_table(place));
  }
  for (Place& place : places_) {
    merged.progress.push_back({replicas_in(place), place.finished});
    merged.cells.push_back(std::move(place.cell));
    merged.bounds.push_back(std::move(place.bounds));
    merged.tallies.push_back(std::move(place.tally));
  }
  return merged;
}

}  // namespace bassir
