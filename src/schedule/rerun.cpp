#include "schedule/rerun.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <functional>
#include <map>
#include <numeric>

namespace bassir {
namespace {

/// Some of the owned replicas, in a sequence of their own.
struct Selection {
  OwnedBlocks blocks;
  /// How many of them lie below a position of all the owned.
  std::function<std::uint64_t(std::uint64_t)> below = std::identity();
};

Selection batch_among(OwnedBlocks owned, Ensemble& ensemble, std::size_t batch) {
  const bool by_block = ensemble.cell.has_dependent_replicas();
  const std::uint64_t unit = by_block ? block_size : 1;
  // After so many units the batches repeat, and until then none comes twice.
  const std::uint64_t period =
      by_block ? batch_count / std::gcd(owned.stride, batch_count)
               : std::lcm(owned.stride * block_size, batch_count) / owned.stride;
  std::uint64_t first = 0;
  while (first < period && batch_of(ensemble.cell, owned.replica_at(first * unit)) != batch)
    ++first;
  if (first == period) return {{}, [](std::uint64_t) { return 0; }};
  if (by_block) {
    return {{owned.first_block + first * owned.stride, period * owned.stride},
            [=](std::uint64_t position) {
              return OwnedBlocks{first, period}.size(position);
            }};
  }
  ensemble.seed.first = static_cast<std::uint32_t>(owned.replica_at(first));
  ensemble.seed.step = static_cast<std::uint32_t>(period * owned.stride);
  return {{}, [=](std::uint64_t position) { return (position + period - 1 - first) / period; }};
}

/// As in "sums/adopted[sample 3, batch 7]".
std::string entry_name(const Cell& cell, const SumArray& array, std::uint64_t replica,
                       std::size_t index) {
  std::vector<std::string> places;
  if (array.is_by_replica) places.push_back(fmt::format("replica {}", replica));
  std::size_t stride = 1;
  for (const auto* axis : array.axes) stride *= axis->size(cell);
  for (const auto* axis : array.axes) {
    const std::string_view name = axis->path.substr(axis->path.rfind('/') + 1);
    stride /= axis->size(cell);
    places.push_back(fmt::format("{} {}", name, index / stride % axis->size(cell)));
  }
  if (places.empty()) return std::string(array.path);
  return fmt::format("{}[{}]", array.path, fmt::join(places, ", "));
}

}  // namespace

void plan_rerun(WorkDone& work, std::size_t cell, Ensemble& ensemble, OwnedBlocks owned,
                const IntervalSet& done, std::optional<std::size_t> batch) {
  const Selection chosen =
      batch && owned.stride > 0 ? batch_among(owned, ensemble, *batch) : Selection{owned};
  if (batch) ensemble.cell.keep = 0;
  const std::uint64_t end = chosen.below(done.end());
  work.quotas.resize(work.cells.size());
  work.quotas[cell] = {chosen.blocks, end > 0 ? chosen.blocks.replica_at(end - 1) + 1 : 0};
  // What the result lacks is passed over, as if it were done.
  for (const Interval gap : done.gaps(done.end()))
    work.progress[cell].done.add({chosen.below(gap.first), chosen.below(gap.end)});
}

std::string first_difference(const Cell& cell, const Tally& stored, const Tally& again,
                             std::optional<std::size_t> batch) {
  // An array that a tally lacks is all 0.
  const Sums none;
  std::map<std::pair<std::string_view, std::uint64_t>,
           std::pair<const SumArray*, std::array<const Sums*, 2>>>
      arrays;
  for (const Tally* tally : {&stored, &again}) {
    for (const auto& [replica, array, sums] : tally->entries()) {
      if (batch && !array->has(batch_axis)) continue;
      arrays.try_emplace({array->path, replica}, array, std::array{&none, &none})
          .first->second.second[tally == &stored ? 0 : 1] = &sums;
    }
  }
  const std::size_t stride = batch ? batch_count : 1;
  for (const auto& [key, entry] : arrays) {
    const auto& [array, both] = entry;
    if (!batch && *both[0] == *both[1]) continue;
    const auto at = [](const Sums* sums, std::size_t i) {
      return i < sums->size() ? (*sums)[i] : 0;
    };
    for (std::size_t row = 0; row < array->size(cell); row += stride) {
      uint128 now = 0;
      for (std::size_t i = row; i < row + stride; ++i) now += at(both[1], i);
      const std::size_t index = row + batch.value_or(0);
      if (now == at(both[0], index)) continue;
      return fmt::format("{} is {} in the file, and {} when run again",
                         entry_name(cell, *array, key.second, index), at(both[0], index), now);
    }
  }
  return "";
}

}  // namespace bassir
