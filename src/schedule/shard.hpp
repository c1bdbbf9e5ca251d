#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

#include "experiment/experiment.hpp"
#include "model/cell.hpp"

namespace bassir {

inline constexpr std::uint32_t max_shards = 1'000'000;

/// One of `count` separate runs that share an experiment. A plain run is shard 0 of 1.
struct Shard {
  std::uint32_t index = 0;
  std::uint32_t count = 1;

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

/// Release 1.0 let the fmt library spell a cell's key, and fmt 10 spells a rate of 0 differently.
/// So its builds deal the blocks in one of two ways. Only the first is still in use.
enum class Deal : std::uint8_t { usual, with_fmt_10 };

/// Blocks are dealt out in turn, from a shard that the cell's key picks. Under `precision` a cell
/// must see all its replicas to know when to stop, so whole cells are dealt out, by their index.
OwnedBlocks blocks_owned_by(Shard shard, const Settings& settings, const Cell& cell,
                            std::size_t cell_index, Deal deal = Deal::usual);

}  // namespace bassir
