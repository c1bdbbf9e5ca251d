#include "engine/outbreaks.hpp"

#include <algorithm>

#include <utility>
#include "base/stop.hpp"
#include "engine/tuning.hpp"

namespace bassir {

std::uint64_t Outbreaks::bytes_for(std::int64_t work) {
  // With the table and the waves, and as much again for vectors that have just doubled.
  constexpr std::uint64_t per_node = 2 * (sizeof(Reached) + sizeof(Progress) + sizeof(Live) + 16);
  return per_node * work / tuning::reached_node_work;
}

/// Adds the node, with that time, if it is new.
std::uint32_t Outbreaks::place_of(std::uint32_t node, std::uint32_t lane, float T) {
  const auto entry_of = [this](std::uint32_t own_node, std::uint32_t own_lane) -> std::uint32_t& {
    std::size_t at = (std::uint64_t{own_node} * block_size + own_lane) * 0x9E3779B97F4A7C15 >> 32U;
    for (;; ++at) {
      std::uint32_t& entry = table_[at & (table_.size() - 1)];
      if (entry == 0 ||
          (reached_[entry - 1].node == own_node && reached_[entry - 1].lane == own_lane))
        return entry;
    }
  };
  if (2 * reached_.size() >= table_.size()) {
    table_.assign(2 * table_.size(), 0);
    for (std::uint32_t n = 0; n < reached_.size(); ++n)
      entry_of(reached_[n].node, reached_[n].lane) = n + 1;
  }
  std::uint32_t& entry = entry_of(node, lane);
  if (entry == 0) {
    reached_.push_back({node, lane, T, never});
    progress_.emplace_back();
    entry = static_cast<std::uint32_t>(reached_.size());
  }
  return entry - 1;
}

void Outbreaks::draw_spells(const Clocks& clocks, std::span<const std::uint32_t> places) {
  for (std::size_t n = 0; n < places.size(); ++n) {
    picks_.nodes[n] = reached_[places[n]].node;
    picks_.lanes[n] = reached_[places[n]].lane;
  }
  alignas(64) Chunk D;
  clocks.draw_spells(
      {0, static_cast<std::uint32_t>(places.size()), picks_.nodes.data(), picks_.lanes.data()},
      D.data());
  for (std::size_t n = 0; n < places.size(); ++n) reached_[places[n]].D = D[n];
}

/// Keeps those of the picked arcs that fire.
void Outbreaks::draw_arcs(const Clocks& clocks) {
  throw_if_stopped(stop_);
  auto& [nodes, edges, lanes, places, count] = picks_;
  alignas(64) Chunk E, wait;
  clocks.draw_along({0, count, edges.data(), lanes.data()}, Purpose::word_of_mouth, E.data());
  clocks.draw_waits({0, count, nodes.data(), lanes.data()}, wait.data());
  std::array<std::uint32_t, chunk_values> firing;
  std::uint32_t fired = 0;
  for (std::uint32_t n = 0; n < count; ++n) {
    firing[fired] = n;
    fired += E[n] * wait[n] < reached_[places[n]].D ? 1 : 0;
  }
  for (const std::uint32_t n : std::span(firing).first(fired)) {
    live_.push_back({place_of(nodes[n], lanes[n], clocks.horizon()), E[n] * wait[n]});
    Progress& source = progress_[places[n]];
    if (source.end_live == 0) source.first_live = static_cast<std::uint32_t>(live_.size() - 1);
    source.end_live = static_cast<std::uint32_t>(live_.size());
  }
  count = 0;
}

bool Outbreaks::solve(const Topology& topology, const Clocks& clocks,
                      std::span<const Reached> initial, std::int64_t& budget) {
  const OutArcs& out = topology.out_arcs(stop_);
  reached_.clear();
  progress_.clear();
  live_.clear();
  wave_.clear();
  table_.assign(1024, 0);
  picks_.count = 0;
  for (const Reached& one : initial) wave_.push_back(place_of(one.node, one.lane, 0));
  for (; !wave_.empty(); wave_.swap(next_wave_)) {
    fresh_.clear();
    for (const std::uint32_t place : wave_) {
      if (std::exchange(progress_[place].is_drawn, true)) continue;
      fresh_.push_back(place);
      const std::uint32_t* first = &out.first[reached_[place].node];
      __builtin_prefetch(out.arcs.data() + first[0]);
      budget -= tuning::reached_node_work + tuning::picked_arc_work * (first[1] - first[0]);
    }
    if (budget < 0) return false;
    for (std::size_t n = 0; n < fresh_.size(); n += chunk_values)
      draw_spells(clocks, std::span(fresh_).subspan(
                              n, std::min<std::size_t>(chunk_values, fresh_.size() - n)));
    for (const std::uint32_t place : fresh_) {
      const auto [node, lane, T, D] = reached_[place];
      for (const Arc arc : out.from(node)) {
        const std::uint32_t n = picks_.count++;
        picks_.nodes[n] = arc.to;
        picks_.edges[n] = arc.edge;
        picks_.lanes[n] = lane;
        picks_.places[n] = place;
        if (picks_.count == chunk_values) draw_arcs(clocks);
      }
    }
    draw_arcs(clocks);

    // A node whose time falls comes again, but its clocks are drawn only once.
    next_wave_.clear();
    for (const std::uint32_t place : wave_) {
      Progress& source = progress_[place];
      source.is_in_wave = false;
      budget -= tuning::picked_arc_work * (source.end_live - source.first_live);
      for (std::uint32_t n = source.first_live; n < source.end_live; ++n) {
        const auto [to, W] = live_[n];
        if (reached_[place].T + W >= reached_[to].T) continue;
        reached_[to].T = reached_[place].T + W;
        __builtin_prefetch(&out.first[reached_[to].node]);
        if (!std::exchange(progress_[to].is_in_wave, true)) next_wave_.push_back(to);
      }
    }
  }
  return true;
}

}  // namespace bassir
