#include "schedule/interval_set.hpp"

#include <algorithm>

namespace bassir {

void IntervalSet::add(Interval interval) {
  if (interval.first >= interval.end) return;
  const auto first = std::partition_point(intervals_.begin(), intervals_.end(),
                                          [&](Interval held) { return held.end < interval.first; });
  auto last = first;
  for (; last != intervals_.end() && last->first <= interval.end; ++last) {
    interval = {std::min(interval.first, last->first), std::max(interval.end, last->end)};
  }
  intervals_.insert(intervals_.erase(first, last), interval);
}

bool IntervalSet::overlaps(Interval interval) const {
  const auto next = std::partition_point(intervals_.begin(), intervals_.end(),
                                         [&](Interval held) { return held.end <= interval.first; });
  return next != intervals_.end() && std::max(next->first, interval.first) < interval.end;
}

std::vector<Interval> IntervalSet::gaps(std::uint64_t end) const {
  std::vector<Interval> gaps;
  std::uint64_t next = 0;
  for (const Interval& held : intervals_) {
    if (held.first >= end) break;
    if (next < held.first) gaps.push_back({next, held.first});
    next = held.end;
  }
  if (next < end) gaps.push_back({next, end});
  return gaps;
}

std::uint64_t IntervalSet::size() const {
  std::uint64_t size = 0;
  for (const Interval& held : intervals_) size += held.size();
  return size;
}

}  // namespace bassir
