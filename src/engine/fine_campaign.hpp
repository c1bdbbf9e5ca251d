#pragma once

#include <vector>

#include "engine/fine_time.hpp"
#include "model/cell.hpp"

// A campaign can crowd many events into less time than single precision resolves.

namespace bassir {

/// The time that `Timetable::advertising_map` rounds. Infinite ones are as late as any.
FineTime advertised_at(const Timetable& timetable, float X);

/// Rounds times so that each stays on its side of every time that a cell records.
class FaithfulRounding {
 public:
  explicit FaithfulRounding(const Cell& cell);

  /// The nearest to `rounded` that is on the side of `exact`.
  float operator()(FineTime exact, float rounded) const;

 private:
  std::vector<FineTime> times_;
  std::vector<float> cuts_;  ///< see `SampleCounter::cut_at`
};

}  // namespace bassir
