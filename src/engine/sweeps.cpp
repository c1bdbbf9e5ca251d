#include "engine/sweeps.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include "base/stop.hpp"
#include "engine/tuning.hpp"

namespace bassir {
namespace {

/// Following one arc takes about as long as sweeping this many edges.
constexpr std::int64_t arc_cost = 2;
/// Following takes over once a sweep lowers fewer than one node for this many edges.
constexpr std::uint64_t edges_per_change = 10;
/// Edges or arcs between two looks at the stop flag.
constexpr std::uint32_t stride = 1U << 20U;

/// In edges swept.
std::int64_t budget_for(const Graph& graph, InstructionSet set) {
  return tuning::sweeps_patience.at(static_cast<std::size_t>(set)) *
         (graph.M > tuning::cached_nodes ? tuning::uncached_events_cost : 1) *
         (std::ssize(graph.edges) + 2 * std::int64_t{graph.M});
}

}  // namespace

Sweeps::Sweeps(InstructionSet set, const std::atomic<bool>* stop)
    : relaxation_(set), stop_(stop), set_(set) {}

bool Sweeps::solve(const Topology& topology, Clocks& clocks) {
  budget_ =
      budget_for(topology.graph(), clocks.arrays().width == 1 ? InstructionSet::scalar : set_);
  return settle(topology, clocks, clocks.arrays());
}

bool Sweeps::solve(const Topology& topology, Clocks& clocks, std::span<const Pace<float>> paces) {
  const Graph& graph = topology.graph();
  budget_ = tuning::paced_patience * budget_for(graph, set_);
  spent_.resize(std::size_t{graph.M} * block_size);
  ClockArrays arrays = clocks.arrays();
  arrays.spent = spent_.data();
  each_stretch(graph.M, stop_, [&](std::size_t first, std::size_t end) {
    std::fill(arrays.spent + first * block_size, arrays.spent + end * block_size, 0);
  });
  if (paces.empty()) clocks.draw_up_to(graph.M, graph.edges.size(), stop_);
  for (const Pace<float>& pace : paces) {
    arrays.pace = pace;
    if (!settle(topology, clocks, arrays)) return false;
    if (&pace == &paces.back()) break;
    each_stretch(graph.M, stop_, [&](std::size_t first, std::size_t end) {
      relaxation_.end_period(arrays, first, end);
    });
  }
  return true;
}

/// `arrays` are those of the clocks, perhaps with a period.
bool Sweeps::settle(const Topology& topology, Clocks& clocks, const ClockArrays& arrays) {
  const Graph& graph = topology.graph();
  const Region all = {0, graph.M, 0, static_cast<std::uint32_t>(graph.edges.size())};
  changed_.resize(graph.M);
  ring_.resize(std::size_t{graph.M} + 1);
  if (topology.local() && graph.M > tile_nodes && solve_by_tiles(topology, clocks, arrays))
    return true;
  clocks.draw_up_to(all.end_node, all.end_edge, stop_);
  return sweep_until_quiet(graph, arrays, all) &&
         relax_listed(topology, arrays, all, std::numeric_limits<std::uint64_t>::max());
}

/// Settles each tile while its fresh clocks are in the cache. Gives up if adoptions travel so far
/// that a tile unsettles much of the earlier ones.
bool Sweeps::solve_by_tiles(const Topology& topology, Clocks& clocks, const ClockArrays& arrays) {
  const Graph& graph = topology.graph();
  for (Region tile; tile.end_node < graph.M;) {
    tile.first_node = tile.end_node;
    tile.first_edge = tile.end_edge;
    tile.end_node = std::min(graph.M, tile.first_node + tile_nodes);
    const auto past = std::partition_point(
        graph.edges.begin() + tile.first_edge, graph.edges.end(),
        [&](Edge edge) { return std::max(edge.from, edge.to) < tile.end_node; });
    tile.end_edge = static_cast<std::uint32_t>(past - graph.edges.begin());
    clocks.draw_up_to(tile.end_node, tile.end_edge, stop_);
    const std::uint64_t most_arcs = 3 * std::uint64_t{tile_nodes + tile.end_edge - tile.first_edge};
    if (!sweep_until_quiet(graph, arrays, tile) ||
        !relax_listed(topology, arrays, tile, most_arcs)) {
      return false;
    }
  }
  return true;
}

bool Sweeps::sweep_until_quiet(const Graph& graph, const ClockArrays& clocks, Region region) {
  const std::uint32_t edges = region.end_edge - region.first_edge;
  for (int pass = 0; budget_ > 0; ++pass) {
    // Backward first: on a tree grown from its root, that and a forward sweep are all it takes.
    const bool backward = pass % 2 == 0;
    // Watching costs time, so it is left out where the sweep is unlikely to be the last.
    const bool watched = clocks.spent != nullptr || pass == 2 || pass == 3 || pass % 4 == 3;
    if (watched)
      std::fill(changed_.begin() + region.first_node, changed_.begin() + region.end_node, 0);
    std::uint64_t changes = 0;
    for (std::uint32_t done = 0; done < edges; done += stride) {
      throw_if_stopped(stop_);
      const std::uint32_t count = std::min(stride, edges - done);
      const std::uint32_t first =
          backward ? region.end_edge - done - count : region.first_edge + done;
      changes += relaxation_.sweep(clocks, graph, first, first + count, backward,
                                   watched ? changed_.data() : nullptr);
    }
    budget_ -= edges;
    if (watched && changes * edges_per_change <= edges) return true;
  }
  return false;
}

Worklist Sweeps::list_changed(const Graph& graph, Region region) {
  Worklist list = {changed_.data(), ring_.data(), graph.M + 1};
  // Any sweep may have lowered the earlier nodes that the region's edges reach, so all of them
  // join.
  constexpr std::uint8_t joined = 2;
  for (std::uint32_t e = region.first_edge; e < region.end_edge && region.first_node > 0; ++e) {
    const std::uint32_t earlier = std::min(graph.edges[e].from, graph.edges[e].to);
    if (earlier < region.first_node && std::exchange(list.listed[earlier], joined) != joined) {
      list.ring[list.tail++] = earlier;
    }
  }
  for (std::uint32_t n = 0; n < list.tail; ++n) list.listed[list.ring[n]] = 1;
  each_index(region.end_node - region.first_node, stop_, [&](std::size_t n) {
    const auto j = static_cast<std::uint32_t>(region.first_node + n);
    list.ring[list.tail] = j;
    list.tail += list.listed[j];
  });
  return list;
}

bool Sweeps::relax_listed(const Topology& topology, const ClockArrays& clocks, Region region,
                          std::uint64_t most_arcs) {
  Worklist list = list_changed(topology.graph(), region);
  for (std::uint64_t relaxed = 0; !list.empty();) {
    if (budget_ <= 0 || relaxed >= most_arcs) return false;
    throw_if_stopped(stop_);
    const auto allowed =
        std::min<std::uint64_t>({stride, most_arcs - relaxed, static_cast<std::uint64_t>(budget_)});
    const std::uint64_t arcs =
        relaxation_.relax_listed(clocks, topology.out_arcs(stop_), region.end_edge, allowed, list);
    relaxed += arcs;
    budget_ -= arc_cost * static_cast<std::int64_t>(arcs);
  }
  return true;
}

}  // namespace bassir
