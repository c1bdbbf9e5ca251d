#pragma once

#include <cstdint>
#include <vector>

namespace bassir {

/// The numbers from `first` up to, but not including, `end`.
struct Interval {
  std::uint64_t first = 0;
  std::uint64_t end = 0;

  std::uint64_t size() const { return end - first; }
  bool operator==(const Interval&) const = default;
};

/// A set of numbers, held as increasing intervals that neither touch nor are empty.
class IntervalSet {
 public:
  void add(Interval interval);

  /// Whether the set has any number of the interval.
  bool overlaps(Interval interval) const;

  /// The numbers below `end` that the set lacks.
  std::vector<Interval> gaps(std::uint64_t end) const;

  std::uint64_t size() const;
  /// One more than the largest number; 0 if there is none.
  std::uint64_t end() const { return intervals_.empty() ? 0 : intervals_.back().end; }
  const std::vector<Interval>& intervals() const { return intervals_; }

  bool operator==(const IntervalSet&) const = default;

 private:
  std::vector<Interval> intervals_;
};

}  // namespace bassir
