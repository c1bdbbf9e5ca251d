#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "model/cell.hpp"

namespace bassir {

/// How fast the clocks W run in one period of a campaign on q.
template <class Time>
struct Pace {
  Time start = {};
  Time end = {};
  float factor = 1;
  float slowness = 1;  ///< 1 over the factor
};

/// Those of a cell in which word of mouth can act before its last time, in their order.
template <class Time>
std::vector<Pace<Time>> paces_of(const Cell& cell) {
  std::vector<Pace<Time>> paces;
  for (const Period& period : cell.timetable().periods_of_q()) {
    if (period.q == 0 || period.start > cell.last_time()) continue;
    paces.push_back({Time(period.start), Time(period.end), static_cast<float>(period.q),
                     static_cast<float>(1 / period.q)});
  }
  return paces;
}

/// When an arc of clock W wins its target over, or `limit` if not before. Its source adopted at T
/// and stays contagious for D. All races are decided on durations, which round less than times.
/// `Relaxation` does the same arithmetic, one period at a time.
template <class Time>
Time arrival(std::span<const Pace<Time>> paces, Time T, float D, float W, Time limit) {
  float spent = 0;
  for (const Pace<Time>& pace : paces) {
    const Time start = std::max(T, pace.start);
    const float left = D - (start - T), room = pace.end - start;
    if (start >= limit || left <= 0) break;
    const float delay = std::max(W - spent, 0.0F) * pace.slowness;
    if (delay < std::min(left, room)) return std::min(start + delay, limit);
    spent += room * pace.factor;
  }
  return limit;
}

/// The paces that `arrival` takes: those that end after T.
template <class Time>
std::span<const Pace<Time>> paces_after(const std::vector<Pace<Time>>& paces, Time T) {
  return {std::partition_point(paces.begin(), paces.end(),
                               [&](const Pace<Time>& pace) { return pace.end <= T; }),
          paces.end()};
}

}  // namespace bassir
