#pragma once

#include <cstddef>
#include <unordered_map>
#include <vector>

#include "findings/result.hpp"

namespace bassir {

/// The sum of some shards of one experiment, as a plain run would hold the same replicas.
class Join {
 public:
  /// Starts empty, from what any one shard says of the experiment.
  explicit Join(const Result& shard);

  /// That shard without its work, to compare the others with.
  const Result& pattern() const { return pattern_; }

  void add(Result shard);
  Result take();

 private:
  /// Positions in a shard's own sequence.
  struct Share {
    OwnedBlocks owned;
    IntervalSet done;
  };

  struct Place {
    bool is_filled = false;
    Cell cell;
    SharedBounds bounds;
    std::shared_ptr<const NodeTable> nodes;
    Tally tally;
    std::vector<Share> shares;
    bool finished = false;
  };

  static IntervalSet replicas_in(const Place& place);
  std::shared_ptr<const NodeTable> shared_table(const Place& place);

  Result pattern_;
  std::vector<Place> places_;  ///< for each cell of the grid
  std::unordered_map<CellId, std::size_t> positions_;
  std::vector<const Place*> first_on_network_;
  std::vector<RunRecord> runs_;
  int stream_ = 1;
};

}  // namespace bassir
