#pragma once

#include <cstdint>
#include <vector>

#include "experiment/experiment.hpp"

namespace bassir {

/// What a cell is expected to take on a core like this one.
struct Forecast {
  std::uint64_t replicas = 0;  ///< under `precision`, where it is expected to stop
  double core_seconds = 0;
};

/// One for each cell, from timing a few blocks. That takes some seconds and little memory at most:
/// a huge cell is timed at a smaller M, and in a large grid a cell stands for those like it.
std::vector<Forecast> forecast(const Experiment& experiment);

/// How long a run takes to finish its first replica of the cell. It answers within half a second:
/// from the cell's sizes alone, if no trial has ended by then.
double seconds_to_first_replica(const Ensemble& ensemble);

}  // namespace bassir
