#pragma once

#include <array>
#include <cstdint>

namespace bassir {

/// The ways in which the listed engine finds the nodes' times. All give the same bits.
enum class Solver : std::uint8_t { sweeps, shortlist, events, rounds, outbreaks };

/// What chooses between the solvers. It affects only the speed. `scripts/benchmark.sh tuning`
/// measures the costs that these figures stand for.
namespace tuning {

/// A shortlist pays where a node has more edges than the first of these, plus the second for each
/// arc into it that it lists.
inline constexpr double shortlist_base_edges = 5, shortlist_edges_per_arc = 3;
/// A list for several cells may be so much longer than that of the loosest.
inline constexpr double shortlist_slack = 1.25;
/// It relaxes edges as it sifts them where more arcs than the first of these may fire into a node,
/// and more than the second along an edge, in all its lanes.
inline constexpr double least_arcs_to_stream = 3, arcs_to_relax_in_lanes = 1.5;
/// Plain passes over its arcs go on while they drop one in so many.
inline constexpr std::uint32_t prune_gain = 4;
/// A `NarrowReach` pays if at most one node in so many is wide.
inline constexpr std::size_t nodes_for_each_wide = 50;
/// A shortlist gives up after relaxing its arcs and nodes so many times.
inline constexpr std::int64_t shortlist_patience = 100;

/// The sweeps give up after so many passes over the graph, which is about half of what the events
/// would cost. By `InstructionSet`.
inline constexpr std::array<std::int64_t, 5> sweeps_patience = {4, 12, 12, 24, 40};
/// Under a campaign on q they may take so many times as long, and try up to so many periods.
inline constexpr std::int64_t paced_patience = 2;
inline constexpr std::size_t sweeps_periods = 40;
/// Events jump about in memory, so on more nodes than the first they cost the second times as much.
inline constexpr std::uint32_t cached_nodes = 1'000'000, uncached_events_cost = 3;
/// The rounds give up after renewing each node so many times, likewise.
inline constexpr std::array<std::int64_t, 5> rounds_patience = {16, 60, 60, 120, 200};
/// They pay on networks with no more edges for each node than this.
inline constexpr double rounds_edges = 12;
/// They cost about as much as the events do for so many lanes, and so must solve more.
inline constexpr int rounds_least_lanes = 3;

/// Small outbreaks count their work in clocks that another solver would draw meanwhile.
inline constexpr std::int64_t reached_node_work = 100, picked_arc_work = 10;
/// They may spend this part of a block's clocks at the first try, and never more than the next.
inline constexpr double outbreaks_first_try = 0.1;
inline constexpr std::int64_t outbreaks_most_work = 1 << 27;
/// Where outbreaks keep growing large, further tries take this part of the time.
inline constexpr double outbreaks_retries = 0.03;

/// Where a solver gave up it would again, so it rests for this many tries.
inline constexpr std::uint32_t rested_tries = 16;

}  // namespace tuning
}  // namespace bassir
