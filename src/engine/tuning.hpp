#pragma once

#include <array>
#include <cstdint>

namespace bassir {

/// The ways in which the listed engine finds the nodes' times. All give the same bits.
enum class Solver : std::uint8_t { sweeps, shortlist, events };

/// What chooses between the solvers. It affects only the speed. `scripts/benchmark.sh tuning`
/// measures the costs that these figures stand for.
namespace tuning {

/// A shortlist pays where a node has more edges than the first of these, plus the second for each
/// arc into it that can fire.
inline constexpr double shortlist_base_edges = 5, shortlist_edges_per_arc = 3;
/// A list for several cells may be so much longer than that of the loosest.
inline constexpr double shortlist_slack = 1.25;
/// It gives up after relaxing its arcs and nodes so many times.
inline constexpr std::int64_t shortlist_patience = 100;

/// The sweeps give up after so many passes over the graph, which is about half of what the events
/// would cost. By `InstructionSet`.
inline constexpr std::array<std::int64_t, 5> sweeps_patience = {4, 12, 12, 24, 40};
/// Events jump about in memory, so on more nodes than the first they cost the second times as much.
inline constexpr std::uint32_t cached_nodes = 1'000'000, uncached_events_cost = 3;
/// Where a solver gave up it would again, so it rests for this many tries.
inline constexpr std::uint32_t rested_tries = 16;

}  // namespace tuning
}  // namespace bassir
