#include "observers/recorder.hpp"

#include <algorithm>

#include <limits>
#include "random/variates.hpp"

namespace bassir {
namespace {

/// So many nodes and edges take some milliseconds.
constexpr std::uint64_t work_between_additions = 1U << 18U;

}  // namespace

Recorder::Recorder(const Ensemble& ensemble, Tally& tally, Desk& desk, InstructionSet set,
                   const std::atomic<bool>* stop, const std::function<void()>& on_progress)
    : ensemble_(ensemble),
      tally_(tally),
      counts_(desk.counts),
      tables_(desk.tables),
      on_progress_(on_progress),
      scene_{&ensemble, 0, {}, set, stop},
      samples_(ensemble.cell, set, stop),
      lanes_at_once_(work_between_additions /
                     (ensemble.cell.M + listed_edges(ensemble.network, ensemble.cell.M))) {
  for (std::size_t n = 0; n < observers.size(); ++n) {
    const ObserverEntry& entry = *observers[n];
    if (!entry.is_asked(ensemble.cell)) continue;
    if (!desk.at_hand[n]) desk.at_hand[n] = entry.make();
    auto& [observer, cuts] = active_.emplace_back(Active{*desk.at_hand[n]});
    for (const double time : entry.times(ensemble.cell)) {
      halts_.push_back({time, samples_.cut_at(time), &observer, cuts.size()});
      cuts.push_back(halts_.back().cut);
    }
    needs_whole_blocks_ |= entry.needs_whole_blocks && entry.needs_whole_blocks(ensemble.cell);
  }
  halts_.push_back({std::numeric_limits<double>::infinity(), never});
  std::sort(halts_.begin(), halts_.end(),
            [](const Halt& a, const Halt& b) { return a.time < b.time; });
}

std::uint64_t Recorder::bytes_for(const Cell& cell) {
  // Each sample has a block's counts, and its part of the table that finds a sample.
  const std::uint64_t tables =
      (cell.causes ? 3 : 2) * (cell.segments().size() + (cell.causes ? 1 : 0));
  std::uint64_t bytes = (200 + tables * block_size * sizeof(std::uint32_t)) * cell.times.size();
  for (const ObserverEntry* entry : observers) {
    if (entry->bytes && entry->is_asked(cell)) bytes += entry->bytes(cell);
  }
  return bytes;
}

std::uint32_t Recorder::start(Lanes lanes, bool connected) {
  counts_.lanes = lanes;
  counts_.connected = connected;
  samples_.clear(counts_, tables_);
  end_lane_ = lanes.end;
  scene_.block = lanes.block;
  for (const Active& one : active_) {
    scene_.cuts = one.cuts;
    one.observer.start(scene_);
  }
  return needs_whole_blocks_ && lanes.end == block_size ? 0 : lanes.first;
}

void Recorder::record(const Outcome& outcome) {
  for (const Active& one : active_) one.observer.read(outcome);
  const std::uint32_t end = outcome.lane + outcome.width;
  if (end <= counts_.lanes.first) return;  // an earlier piece has added these
  samples_.count(outcome, counts_, tables_);
  finish_up_to(std::min(end, end_lane_));
}

void Recorder::finish_up_to(std::uint32_t lane) {
  if (lane < end_lane_ && lane - counts_.lanes.first < lanes_at_once_) return;
  counts_.lanes.end = lane;
  for (const Active& one : active_) one.observer.add(ensemble_.cell, counts_, tally_);
  counts_.lanes.first = lane;
  if (on_progress_) on_progress_();
}

}  // namespace bassir
