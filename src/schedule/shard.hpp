#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "experiment/experiment.hpp"
#include "model/cell.hpp"

namespace bassir {

inline constexpr std::uint32_t max_shards = 1'000'000;

/// How the work is divided. The first two say what picks the shard that gets a cell's first block.
enum class Deal : std::uint8_t {
  by_cell,
  by_network,  ///< so that cells which can share their draws meet in the same shards
  whole,       ///< a shard has only its own cells, and all their blocks
};
inline constexpr std::array<std::string_view, 3> deal_names = {"cell", "network", "whole"};

/// One of `count` separate runs that share an experiment. A plain run is shard 0 of 1.
struct Shard {
  std::uint32_t index = 0;
  std::uint32_t count = 1;
  Deal deal = Deal::by_cell;

  bool operator==(const Shard&) const = default;
};

/// Reads "I/N". Throws `InputError`.
Shard parse_shard(std::string_view text);

/// The replicas of one cell that a shard owns: all of every `stride`-th block from `first_block`.
/// A replica's position is its number in that sequence, so a block of positions is a block of
/// replicas, and in a plain run the two are the same.
struct OwnedBlocks {
  std::uint64_t first_block = 0;
  std::uint64_t stride = 1;  ///< 0 if the shard owns nothing of the cell

  /// How many of the replicas numbered below `replicas` it owns.
  std::uint64_t size(std::uint64_t replicas) const;
  std::uint64_t replica_at(std::uint64_t position) const;

  bool operator==(const OwnedBlocks&) const = default;
};

/// Blocks are dealt out in turn, from a shard that the key picks.
OwnedBlocks blocks_dealt_by(const std::string& key, Shard shard);

/// By the cell's key. Under `precision` a cell
/// must see all its replicas to know when to stop, so whole cells are dealt out, by their index.
OwnedBlocks blocks_owned_by(Shard shard, const Settings& settings, const Cell& cell,
                            std::size_t cell_index);

/// The cells that a shard takes under `Deal::whole`. If the grid has changed since it began, it
/// keeps those that it `has`, and the cells that are not in its `roster` are dealt among
/// themselves. Throws `InputError` if it gets none.
std::vector<bool> cells_owned_by(Shard shard, CellOutlines cells,
                                 std::span<const CellId> roster = {},
                                 std::span<const Cell> has = {});

/// For a new shard. By network only where that gains something: where cells share their draws, and
/// have blocks enough to keep all shards busy.
Deal best_deal(const Experiment& experiment, std::uint32_t shards);

}  // namespace bassir
