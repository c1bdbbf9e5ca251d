#include "schedule/shard.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_set>

#include "base/checksum.hpp"
#include "base/error.hpp"
#include "engine/simulator.hpp"
#include "text/number.hpp"
#include "text/words.hpp"

namespace bassir {

Shard parse_shard(std::string_view text) {
  const std::size_t slash = text.find('/');
  const auto index = parse_unsigned(text.substr(0, slash));
  const auto count = slash == text.npos ? std::nullopt : parse_unsigned(text.substr(slash + 1));
  if (!index || !count || *index >= *count || *count > max_shards) {
    throw InputError(fmt::format(
        "--shard {}: expected I/N, with I from 0 to N - 1 and N at most {}", text, max_shards));
  }
  return {static_cast<std::uint32_t>(*index), static_cast<std::uint32_t>(*count)};
}

std::uint64_t OwnedBlocks::size(std::uint64_t replicas) const {
  const std::uint64_t whole_blocks = replicas / block_size;
  if (stride == 0 || whole_blocks < first_block) return 0;
  const std::uint64_t span = whole_blocks - first_block;
  const std::uint64_t in_last_block = span % stride == 0 ? replicas % block_size : 0;
  return (span + stride - 1) / stride * block_size + in_last_block;
}

std::uint64_t OwnedBlocks::replica_at(std::uint64_t position) const {
  return (first_block + position / block_size * stride) * block_size + position % block_size;
}

OwnedBlocks blocks_owned_by(Shard shard, const Settings& settings, const Cell& cell,
                            std::size_t cell_index) {
  if (shard.count == 1 || shard.deal == Deal::whole) return {};
  if (settings.precision) return {0, cell_index % shard.count == shard.index ? 1U : 0U};
  return blocks_dealt_by(shard.deal == Deal::by_network ? key_without_rates(cell) : cell_key(cell),
                         shard);
}

OwnedBlocks blocks_dealt_by(const std::string& key, Shard shard) {
  const std::uint32_t turn = crc_of(key.data(), key.size()) % shard.count;
  return {(shard.index + shard.count - turn) % shard.count, shard.count};
}

std::vector<bool> cells_owned_by(Shard shard, CellOutlines cells, std::span<const CellId> roster,
                                 std::span<const Cell> has) {
  if (roster.empty() && cells.size() < shard.count) {
    throw InputError(
        fmt::format("--deal whole: {} cannot fill {} shards; use fewer, or leave it out",
                    counted(cells.size(), "cell"), shard.count));
  }
  const std::unordered_set<CellId> dealt(roster.begin(), roster.end());
  std::unordered_set<CellId> own;
  for (const Cell& cell : has) own.insert(id_of(cell));
  std::vector<CellOutline> fresh;
  for (const CellOutline& cell : cells) {
    if (!dealt.contains(cell.id)) fresh.push_back(cell);
  }
  const std::vector<std::uint32_t> owners = deal_whole_cells(fresh, shard.count);
  for (std::size_t i = 0; i < fresh.size(); ++i) {
    if (owners[i] == shard.index) own.insert(fresh[i].id);
  }
  std::vector<bool> is_owned;
  for (const CellOutline& cell : cells) is_owned.push_back(own.contains(cell.id));
  if (std::find(is_owned.begin(), is_owned.end(), true) != is_owned.end()) return is_owned;
  throw InputError(fmt::format(
      "the grid no longer has any cell of shard {}/{}; start the array again, with --overwrite",
      shard.index, shard.count));
}

Deal best_deal(const Experiment& experiment, std::uint32_t shards) {
  const Settings& settings = experiment.settings;
  if (shards == 1 || settings.precision || settings.replicas / block_size / 2 < shards)
    return Deal::by_cell;
  const bool any_share = bundles_of(experiment.ensembles).size() < experiment.ensembles.size();
  return any_share ? Deal::by_network : Deal::by_cell;
}

}  // namespace bassir
