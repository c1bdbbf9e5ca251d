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
  const double last_time = cell.last_time();
  for (const Period& period : cell.timetable().periods_of_q()) {
    if (period.q == 0 || period.start > last_time) continue;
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

/// Finds the paces that `arrival` takes: those that end after T.
template <class Time>
class PaceFinder {
 public:
  explicit PaceFinder(const Cell& cell)
      : paces_(paces_of<Time>(cell)),
        reach_(static_cast<float>(1.001 * cell.timetable().q_range().most)) {}

  /// It starts from the last answer, since events come in order of time.
  std::span<const Pace<Time>> after(Time T) {
    while (first_ > 0 && paces_[first_ - 1].end > T) --first_;
    while (first_ < paces_.size() && paces_[first_].end <= T) ++first_;
    return std::span(paces_).subspan(first_);
  }

  /// No clock W that is longer fires within a spell, however the sums round.
  float longest_W(float D) const { return reach_ > 0 ? reach_ * D : 0; }

 private:
  std::vector<Pace<Time>> paces_;
  float reach_;
  std::size_t first_ = 0;
};

}  // namespace bassir
