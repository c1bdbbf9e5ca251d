#include "results/ownership.hpp"

#include <algorithm>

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

OwnedBlocks owned_under(Deal deal, const Result& result, std::size_t cell) {
  return blocks_owned_by({result.shard.index, result.shard.count, deal}, result.settings,
                         result.cells[cell], cell);
}

bool owns_what_it_holds(const Result& shard, std::size_t cell, Deal deal) {
  const OwnedBlocks owned = owned_under(deal, shard, cell);
  const bool is_recorded = !shard.recorded_blocks.empty();
  if (is_recorded && (deal != shard.shard.deal || shard.recorded_blocks[cell] != owned))
    return false;
  const auto& [done, finished] = shard.progress[cell];
  const Settings& settings = shard.settings;
  const std::uint64_t most = owned.size(settings.most_replicas());
  if (done.end() > most) return false;
  if (finished && done.size() != (settings.precision ? done.end() : most)) return false;
  return batch_sizes(shard.cells[cell], owned, done) == shard.tallies[cell].batch_replicas;
}

}  // namespace

std::vector<Deal> possible_deals(const Result& shard) {
  std::vector deals = {shard.shard.deal, Deal::with_fmt_10};
  for (std::size_t cell = 0; cell < shard.cells.size(); ++cell) {
    std::erase_if(deals, [&](Deal deal) { return !owns_what_it_holds(shard, cell, deal); });
  }
  return deals;
}

bool deal_matters(const Result& shard) {
  for (std::size_t cell = 0; cell < shard.cells.size(); ++cell) {
    const bool is_begun = shard.progress[cell].done.size() > 0;
    if (is_begun && shard.owned(cell) != owned_under(Deal::with_fmt_10, shard, cell)) return true;
  }
  return false;
}

}  // namespace bassir
