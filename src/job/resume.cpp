#include "job/resume.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_map>

#include "base/error.hpp"
#include "findings/releases.hpp"
#include "job/console.hpp"
#include "network/initial.hpp"
#include "observers/observer.hpp"
#include "results/ownership.hpp"
#include "schedule/precision.hpp"

namespace bassir {
namespace {

template <class Value>
void require_same(std::string_view what, const Value& there, const Value& here) {
  if (there != here) {
    throw InputError(fmt::format("{} differs: {} in the file, {} now", what, there, here));
  }
}

std::string text_of(Shard shard) {
  return shard.count == 1 ? "none" : fmt::format("{}/{}", shard.index, shard.count);
}

void require_known_stream(int stream) {
  if (stream < 1 || stream > stream_version)
    require_same("the stream version", stream, stream_version);
}

[[noreturn]] void refuse_dropped_cell(const Result& earlier, std::size_t index,
                                      const Result& result) {
  const Cell& cell = earlier.cells[index];
  // A file may differ where it gives the same graph. Else it is the likely cause.
  const auto input = changed_input(earlier.settings, result.settings);
  const auto has_network = [&](const Cell& other) { return other.network == cell.network; };
  if (input && std::none_of(result.cells.begin(), result.cells.end(), has_network)) {
    throw InputError(fmt::format(
        "the checksum of the input file {} differs, and no network is now that of the cell {}",
        *input, describe(cell)));
  }
  throw InputError(fmt::format(
      "done work would be dropped: the file has {} replicas of the cell {}, and no cell of the "
      "grid now has the same network, rates, heterogeneity, initial adopters, influence, campaign, "
      "spell, population, deadline, sampling and resampling",
      earlier.progress[index].done.size(), describe(cell)));
}

void require_same_times(const Cell& there, const Cell& here) {
  require_same("the number of sample times", there.times.size(), here.times.size());
  const auto [old_time, new_time] =
      std::mismatch(there.times.rbegin(), there.times.rend(), here.times.rbegin());
  if (old_time == there.times.rend()) return;
  throw InputError(fmt::format("the sample times differ: t = {} in the file is t = {} now ({})",
                               *old_time, *new_time, describe(here)));
}

/// The cell's replicas must be among those that the new experiment would run.
void require_wanted(const Result& earlier, std::size_t old_index, const Result& result,
                    std::size_t index) {
  const Settings& there = earlier.settings;
  const Settings& here = result.settings;
  const std::string cell = describe(result.cells[index]);
  const OwnedBlocks owned_before = earlier.owned(old_index);
  const OwnedBlocks owned = result.owned(index);
  if (owned.stride != owned_before.stride || owned.first_block != owned_before.first_block) {
    throw InputError(fmt::format(
        "done work would be dropped: {} now belongs to other shards, since `precision` deals out "
        "whole cells in grid order",
        cell));
  }
  const std::uint64_t reached = owned.replica_at(earlier.progress[old_index].done.end() - 1) + 1;
  if (reached <= here.replicas) return;
  const bool may_go_on = here.precision && there.precision;
  const std::uint64_t most = may_go_on ? here.precision->max_replicas : here.replicas;
  if (reached > most) {
    throw InputError(
        fmt::format("done work would be dropped: {} has reached {} replicas, and `{}` is now {}",
                    cell, reached, may_go_on ? "max_replicas" : "replicas", most));
  }
  if (here.precision->f_sem > there.precision->f_sem || here.replicas < there.replicas) {
    throw InputError(fmt::format(
        "done work would be dropped: `precision` was f_sem = {} from {} replicas on and is now {} "
        "from {} on, so {} might stop short of the {} replicas that it has reached",
        there.precision->f_sem, there.replicas, here.precision->f_sem, here.replicas, cell,
        reached));
  }
  if (rung_from(there, here.replicas) != here.replicas) {
    throw InputError(fmt::format(
        "done work would be dropped: {} has reached {} replicas, and was never examined at {}, "
        "where it might now stop. Set `replicas` to {}, or to {} or more",
        cell, reached, here.replicas, there.replicas, reached));
  }
}

}  // namespace

void adopt_best_nodes(Result& result, std::span<const Ensemble> ensembles, const Result& earlier) {
  std::unordered_map<std::string, const BestNodes*> chosen;
  for (const Cell& cell : earlier.cells) {
    if (!cell.best.empty()) chosen[cell_key(cell)] = &cell.best;
  }
  for (std::size_t i = 0; i < result.cells.size() && !chosen.empty(); ++i) {
    const auto found = chosen.find(cell_key(result.cells[i]));
    if (found == chosen.end()) continue;
    BestNodes& best = result.cells[i].best = *found->second;
    best.labels = labels_for(ensembles[i].network, best.numbers);  // the file's may have changed
  }
}

void adopt_earlier(Result& result, std::span<const Ensemble> ensembles, Result earlier) {
  require_known_stream(earlier.stream);
  require_same("the seed", earlier.settings.seed, result.settings.seed);
  require_same("the shard", text_of(earlier.shard), text_of(result.shard));
  if (const auto doubt = require_own_replicas(earlier); !doubt.empty()) tell("warning", doubt);
  result.shard.deal = earlier.shard.deal;

  std::unordered_map<std::string, std::size_t> index_of;
  for (std::size_t i = 0; i < result.cells.size(); ++i) index_of[cell_key(result.cells[i])] = i;

  for (std::size_t old_index = 0; old_index < earlier.cells.size(); ++old_index) {
    const Cell& cell = earlier.cells[old_index];
    const auto found = index_of.find(cell_key(cell));
    if (found != index_of.end()) require_same_times(cell, result.cells[found->second]);
    if (earlier.progress[old_index].done.size() == 0) continue;
    if (found == index_of.end()) refuse_dropped_cell(earlier, old_index, result);
    const std::size_t index = found->second;
    require_unbiased(earlier, old_index, ensembles[index]);
    for (const ObserverEntry* observer : observers)
      require_same(fmt::format("`{}`", observer->key), observer->text(cell),
                   observer->text(result.cells[index]));
    require_wanted(earlier, old_index, result, index);
    result.tallies[index] = std::move(earlier.tallies[old_index]);
    result.progress[index].done = earlier.progress[old_index].done;
  }
  result.runs = std::move(earlier.runs);
}

}  // namespace bassir
