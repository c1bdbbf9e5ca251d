#pragma once

#include <cstdint>

#include "experiment/experiment.hpp"
#include "stats/tally.hpp"

namespace bassir {

// Under `precision`, a cell is examined when it has exactly its first n replicas, for n on a ladder
// that no layout, interruption or target alters. It stops at the first n that meets the target.

/// The first count, from `replicas` on, at which a cell is examined: `Settings::replicas`, then
/// whole blocks about a quarter apart, then `max_replicas`.
std::uint64_t rung_from(const Settings& settings, std::uint64_t replicas);

/// The same for a forecast, which may be fractional or huge. Only under `precision`.
std::uint64_t rung_for(const Settings& settings, double replicas);

/// The fewest replicas whose error may stop a cell.
double least_replicas(const Precision& precision, const Cell& cell);

/// How many replicas the cell needs to meet the target, going by those in the tally. At most
/// `tally.replicas()` exactly if it meets it.
double replicas_needed(const Precision& precision, const Cell& cell, const Tally& tally);

}  // namespace bassir
