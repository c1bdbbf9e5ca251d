#include "results/ownership.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <set>
#include "base/error.hpp"

namespace bassir {
namespace {

Sums batch_sizes(const Cell& cell, OwnedBlocks owned, const IntervalSet& done) {
  // After this many positions, the batches repeat.
  constexpr std::uint64_t period = batch_count * block_size;
  std::vector<std::uint64_t> sizes(done.size() > 0 ? batch_count : 0);
  for (const Interval interval : done.intervals()) {
    for (std::uint64_t n = 0; n < std::min(interval.size(), period); ++n) {
      sizes[batch_of(cell, owned.replica_at(interval.first + n))] +=
          (interval.size() - n + period - 1) / period;
    }
  }
  return Sums(sizes);
}

/// Release 1.0 let the fmt library spell the key that deals a cell's blocks, and fmt 10 spells a
/// rate of 0 differently. Such shards are only read.
OwnedBlocks owned_with_fmt_10(const Result& shard, std::size_t cell) {
  if (shard.settings.precision) return shard.owned(cell);
  std::string key = cell_key(shard.cells[cell]);
  constexpr std::string_view zero = "0x0p+0";
  while (key.find(zero) != std::string::npos) key.replace(key.find(zero), zero.size(), "0x0p-1022");
  return blocks_dealt_by(key, shard.shard);
}

bool owns_what_it_holds(const Result& shard, std::size_t cell, bool with_fmt_10) {
  const OwnedBlocks owned = with_fmt_10 ? owned_with_fmt_10(shard, cell) : shard.owned(cell);
  const bool is_recorded = !shard.recorded_blocks.empty();
  if (is_recorded && (with_fmt_10 || shard.recorded_blocks[cell] != owned)) return false;
  const auto& [done, finished] = shard.progress[cell];
  const Settings& settings = shard.settings;
  const std::uint64_t most = owned.size(settings.most_replicas());
  if (done.end() > most) return false;
  if (finished && done.size() != (settings.precision ? done.end() : most)) return false;
  return batch_sizes(shard.cells[cell], owned, done) == shard.tallies[cell][curve_sums::replicas];
}

bool is_explained(const Result& shard, bool with_fmt_10) {
  for (std::size_t cell = 0; cell < shard.cells.size(); ++cell) {
    if (!owns_what_it_holds(shard, cell, with_fmt_10)) return false;
  }
  return true;
}

/// Whether the sums are so varied that other replicas could not give the same.
bool is_telling(const std::vector<std::uint64_t>& sums) {
  std::set<std::uint64_t> values;
  return std::any_of(sums.begin(), sums.end(), [&](std::uint64_t sum) {
    values.insert(sum);
    return values.size() >= 8;
  });
}

[[noreturn]] void refuse_overlap(const std::filesystem::path& path,
                                 const std::filesystem::path& other) {
  throw InputError(fmt::format(
      "{} does not belong with {}: some replicas would count twice and others not at all. Builds "
      "of bassir 1.0 with fmt 10 or later dealt the blocks to the shards differently; run the "
      "shards that such a build made again, with --overwrite",
      path.string(), other.string()));
}

}  // namespace

std::string require_own_replicas(const Result& shard) {
  const bool may_be_fmt_10 = is_explained(shard, true);
  if (!is_explained(shard, false)) {
    throw InputError(fmt::format(
        "it holds other replicas than shard {}/{} owns{}", shard.shard.index, shard.shard.count,
        may_be_fmt_10 ? ". A build of bassir 1.0 with fmt 10 or later made it, and only such a "
                        "build can finish it"
                      : ""));
  }
  for (std::size_t cell = 0; cell < shard.cells.size() && may_be_fmt_10; ++cell) {
    if (shard.progress[cell].done.size() == 0 ||
        shard.owned(cell) == owned_with_fmt_10(shard, cell))
      continue;
    return "bassir 1.0 did not record which blocks this shard owns, and its sums cannot tell. If "
           "that build had fmt 10 or later, as on Debian 13, run all the shards again with "
           "--overwrite";
  }
  return "";
}

std::vector<OwnedBlocks> blocks_held(const Result& result, std::string& doubt) {
  const bool is_ours = is_explained(result, false);
  const bool with_fmt_10 = !is_ours && is_explained(result, true);
  if (is_ours) doubt = require_own_replicas(result);
  std::vector<OwnedBlocks> blocks(result.cells.size());
  for (std::size_t cell = 0; cell < blocks.size(); ++cell)
    blocks[cell] = with_fmt_10 ? owned_with_fmt_10(result, cell) : result.owned(cell);
  return blocks;
}

void Overlaps::refuse_any(const Result& shard, const std::filesystem::path& path) {
  const bool may_be_ours = is_explained(shard, false), may_be_fmt_10 = is_explained(shard, true);
  if (!may_be_ours && !may_be_fmt_10) {
    throw InputError(
        fmt::format("{} holds other replicas than shard {}/{} owns; run it again with --overwrite",
                    path.string(), shard.shard.index, shard.shard.count));
  }
  auto& [ours, fmt_10] = settled_by_;
  if (may_be_ours != may_be_fmt_10) (may_be_ours ? ours : fmt_10) = path;
  if (!ours.empty() && !fmt_10.empty()) refuse_overlap(fmt_10, ours);
  if (!shard.roster.empty()) return;
  // The sizes of the batches cannot always tell. But under two deals, some blocks come twice.
  for (std::size_t cell = 0; cell < shard.cells.size(); ++cell) {
    const std::vector<std::uint64_t> sums = shard.tallies[cell][curve_sums::adopted].totals<1>();
    if (!is_telling(sums)) continue;
    const std::size_t hash = std::hash<std::string_view>()(
        {reinterpret_cast<const char*>(sums.data()), sums.size() * sizeof(sums[0])});
    const auto [earlier, is_new] = holders_.try_emplace({cell, hash}, &path);
    if (!is_new) refuse_overlap(path, *earlier->second);
  }
}

}  // namespace bassir
