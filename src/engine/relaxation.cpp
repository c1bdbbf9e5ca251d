#include "engine/relaxation.hpp"

#include <algorithm>

#include "random/dispatch.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/relaxation.cpp"
#include <hwy/foreach_target.h>

#include "random/vectors-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bassir::HWY_NAMESPACE {
namespace {

/// Relaxes edge e from i to j. Returns 1 if it lowered any lane, else 0.
template <bool wait_has_lanes>
HWY_INLINE std::uint32_t relax(const ClockArrays& clocks, std::size_t i, std::size_t j,
                               std::size_t e) {
  auto lowered = hn::FirstN(as_floats, 0);
  HWY_UNROLL(4)
  for (std::size_t lane = 0; lane < block_size; lane += vector_lanes) {
    const auto load = [lane](const float* array, std::size_t item) HWY_ATTR {
      return hn::Load(as_floats, array + item * block_size + lane);
    };
    const Floats W =
        load(clocks.E, e) * (wait_has_lanes ? load(clocks.wait, j) : floats(clocks.wait[j]));
    const Floats before = load(clocks.T, j);
    const Floats arrival = load(clocks.T, i) + W;
    const auto sooner = hn::And(W < load(clocks.D, i), arrival < before);
    hn::Store(hn::IfThenElse(sooner, arrival, before), as_floats, clocks.T + j * block_size + lane);
    lowered = lane == 0 ? sooner : hn::Or(lowered, sooner);
  }
  return hn::AllFalse(as_floats, lowered) ? 0 : 1;
}

template <bool wait_has_lanes, bool directed>
std::uint64_t sweep_as(const ClockArrays clocks, const Edge* edges, std::ptrdiff_t start,
                       std::ptrdiff_t step, std::ptrdiff_t count, std::uint8_t* changed) {
  std::uint64_t changes = 0;
  const auto along = [&](std::uint32_t i, std::uint32_t j, std::size_t e) HWY_ATTR {
    const std::uint32_t lowered = relax<wait_has_lanes>(clocks, i, j, e);
    changed[j] |= lowered;
    changes += lowered;
  };
  const auto visit = [&](std::ptrdiff_t position) HWY_ATTR {
    const std::ptrdiff_t e = start + step * position;
    const Edge edge = edges[e];
    along(edge.from, edge.to, e);
    if (!directed) along(edge.to, edge.from, e);
  };
  // Each edge tends to wait for the one before it, so several stretches are walked in turn.
  constexpr std::ptrdiff_t stretches = 4;
  constexpr std::ptrdiff_t longest = 251;
  std::ptrdiff_t done = 0;
  for (std::ptrdiff_t length = 0; (length = std::min(longest, (count - done) / stretches)) >= 32;
       done += stretches * length) {
    for (std::ptrdiff_t n = done; n < done + length; ++n) {
      for (std::ptrdiff_t stretch = 0; stretch < stretches; ++stretch) visit(n + stretch * length);
    }
  }
  for (; done < count; ++done) visit(done);
  return changes;
}

std::uint64_t sweep_edges(const ClockArrays& clocks, const Graph& graph, std::uint32_t first,
                          std::uint32_t end, bool backward, std::uint8_t* changed) {
  const auto kernel = clocks.wait_has_lanes
                          ? (graph.directed ? sweep_as<true, true> : sweep_as<true, false>)
                          : (graph.directed ? sweep_as<false, true> : sweep_as<false, false>);
  return kernel(clocks, graph.edges.data(), backward ? end - 1 : first, backward ? -1 : 1,
                end - first, changed);
}

template <bool wait_has_lanes>
std::uint64_t follow_as(const ClockArrays clocks, const OutArcs& out, std::uint32_t edges,
                        std::uint64_t most_arcs, Worklist& given) {
  Worklist list = given;
  const std::uint32_t* first = out.first.data();
  const Arc* arcs = out.arcs.data();
  std::uint64_t relaxed = 0;
  while (!list.empty() && relaxed < most_arcs) {
    const std::uint32_t i = list.ring[list.head];
    if (++list.head == list.capacity) list.head = 0;
    list.listed[i] = 0;
    for (std::uint32_t a = first[i], end = first[i + 1]; a < end && arcs[a].edge < edges; ++a) {
      const Arc arc = arcs[a];
      // Without a branch, which could not be predicted.
      const std::uint32_t joins =
          relax<wait_has_lanes>(clocks, i, arc.to, arc.edge) & (list.listed[arc.to] ^ 1U);
      list.listed[arc.to] |= joins;
      list.ring[list.tail] = arc.to;
      list.tail += joins;
      if (list.tail == list.capacity) list.tail = 0;
      ++relaxed;
    }
  }
  given = list;
  return relaxed;
}

std::uint64_t follow_list(const ClockArrays& clocks, const OutArcs& out, std::uint32_t edges,
                          std::uint64_t most_arcs, Worklist& list) {
  return (clocks.wait_has_lanes ? follow_as<true> : follow_as<false>)(clocks, out, edges, most_arcs,
                                                                      list);
}

}  // namespace
}  // namespace bassir::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bassir {

Relaxation::Relaxation(InstructionSet set)
    : sweep(BASSIR_KERNEL(set, sweep_edges)), follow(BASSIR_KERNEL(set, follow_list)) {}

}  // namespace bassir
#endif
