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

using Mask = hn::Mask<hn::ScalableTag<float>>;

/// One vector of a block's lanes.
template <bool wait_has_lanes>
struct Lanes {
  const ClockArrays& clocks;
  std::size_t lane;

  HWY_INLINE Floats load(const float* array, std::size_t item) const {
    return hn::Load(as_floats, array + item * block_size + lane);
  }

  /// Lowers T_j, which is `before`, to T_i + W_ij where i is contagious that long.
  HWY_INLINE Mask relax(std::size_t i, Floats T_i, Floats E, std::size_t j, Floats before) const {
    const Floats W = E * (wait_has_lanes ? load(clocks.wait, j) : floats(clocks.wait[j]));
    const Floats after = hn::IfThenElse(W < load(clocks.D, i), hn::Min(T_i + W, before), before);
    hn::Store(after, as_floats, clocks.T + j * block_size + lane);
    return after < before;
  }
};

/// Whether an edge lowered its ends in any lane, as 0 or 1.
struct Lowered {
  std::uint8_t to;
  std::uint8_t from;
};

template <bool wait_has_lanes, bool both_ways>
HWY_INLINE Lowered relax(const ClockArrays& clocks, Edge edge, std::size_t e) {
  Mask to = hn::FirstN(as_floats, 0);
  Mask from = to;
  HWY_UNROLL(4)
  for (std::size_t lane = 0; lane < block_size; lane += vector_lanes) {
    const Lanes<wait_has_lanes> lanes = {clocks, lane};
    const Floats E = lanes.load(clocks.E, e);
    const Floats T_from = lanes.load(clocks.T, edge.from);
    const Floats T_to = lanes.load(clocks.T, edge.to);
    const Mask forth = lanes.relax(edge.from, T_from, E, edge.to, T_to);
    to = lane == 0 ? forth : hn::Or(to, forth);
    if (!both_ways) continue;
    const Mask back = lanes.relax(edge.to, T_to, E, edge.from, T_from);
    from = lane == 0 ? back : hn::Or(from, back);
  }
  return {!hn::AllFalse(as_floats, to), !hn::AllFalse(as_floats, from)};
}

template <bool wait_has_lanes, bool both_ways, bool watched>
std::uint64_t sweep_as(const ClockArrays clocks, const Edge* edges, std::ptrdiff_t e,
                       std::ptrdiff_t step, std::ptrdiff_t count, std::uint8_t* changed) {
  std::uint64_t changes = 0;
  while (count > 0) {
    // Each edge tends to wait for the one before it, so several stretches are walked in turn.
    const std::ptrdiff_t stretches = count >= 128 ? 4 : 1;
    const std::ptrdiff_t length = std::min<std::ptrdiff_t>(251, count / stretches);
    const std::ptrdiff_t jump = step * length;
    for (const std::ptrdiff_t end = e + jump; e != end; e += step) {
      HWY_UNROLL(1)
      for (std::ptrdiff_t at = e; at != e + stretches * jump; at += jump) {
        const Edge edge = edges[at];
        const Lowered lowered = relax<wait_has_lanes, both_ways>(clocks, edge, at);
        if (!watched) continue;
        changed[edge.to] |= lowered.to;
        if (both_ways) changed[edge.from] |= lowered.from;
        changes += lowered.to + lowered.from;
      }
    }
    e += (stretches - 1) * jump;
    count -= stretches * length;
  }
  return changes;
}

std::uint64_t sweep_edges(const ClockArrays& clocks, const Graph& graph, std::uint32_t first,
                          std::uint32_t end, bool backward, std::uint8_t* changed) {
  constexpr std::array kernels = {sweep_as<false, false, false>, sweep_as<false, false, true>,
                                  sweep_as<false, true, false>,  sweep_as<false, true, true>,
                                  sweep_as<true, false, false>,  sweep_as<true, false, true>,
                                  sweep_as<true, true, false>,   sweep_as<true, true, true>};
  const auto kernel = kernels[(clocks.wait_has_lanes ? 4 : 0) + (graph.directed ? 0 : 2) +
                              (changed != nullptr ? 1 : 0)];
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
      const std::uint32_t joins = relax<wait_has_lanes, false>(clocks, {i, arc.to}, arc.edge).to &
                                  (list.listed[arc.to] ^ 1U);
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
