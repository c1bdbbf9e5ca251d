#pragma once

#include <algorithm>
#include <compare>

#include "stats/tally.hpp"

namespace bassir {

/// A time in whole ticks of 2^-76. Sums are exact, so the shortest delay that the rates allow still
/// counts at the latest time.
class FineTime {
 public:
  FineTime() = default;

  /// Never 0, so that nothing happens at the start. All beyond twice the latest time are alike.
  explicit FineTime(double time)
      : ticks_(static_cast<uint128>(std::min(time, 0x1p51) * 0x1p76) + 1) {}

  explicit operator float() const { return static_cast<float>(ticks_) * 0x1p-76F; }

  /// Only for a time before the horizon, which leaves room for the sum.
  FineTime operator+(float delay) const {
    FineTime sum(delay);
    sum.ticks_ += ticks_;
    return sum;
  }

  float operator-(FineTime earlier) const {
    earlier.ticks_ = ticks_ - earlier.ticks_;
    return static_cast<float>(earlier);
  }

  auto operator<=>(const FineTime&) const = default;

 private:
  uint128 ticks_ = 0;
};

}  // namespace bassir
