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

/// How `ClockArrays` lie in memory, and a view of one vector of their lanes.
template <std::size_t lanes, bool wait_has_lanes, bool is_paced = false>
struct LaneView {
  using Tag = hn::CappedTag<float, lanes>;
  using Vector = hn::Vec<Tag>;
  static constexpr std::size_t width = lanes;

  const ClockArrays& clocks;
  std::size_t lane;

  HWY_INLINE Vector load(const float* array, std::size_t item) const {
    return hn::Load(Tag(), array + item * width + lane);
  }

  /// Lowers T_j, which is `before`, to T_i + W_ij where i is contagious that long.
  HWY_INLINE hn::Mask<Tag> relax(std::size_t i, Vector T_i, Vector E, std::size_t j,
                                 Vector before) const {
    const Vector W = E * (wait_has_lanes ? load(clocks.wait, j) : hn::Set(Tag(), clocks.wait[j]));
    Vector start = T_i, delay = W, allowed = load(clocks.D, i);
    if constexpr (is_paced) {  // as in `arrival`
      const Pace<float>& pace = clocks.pace;
      start = hn::Max(T_i, hn::Set(Tag(), pace.start));
      delay = hn::Max(W - load(clocks.spent, i), hn::Zero(Tag())) * hn::Set(Tag(), pace.slowness);
      allowed = hn::Min(allowed - (start - T_i), hn::Set(Tag(), pace.end) - start);
    }
    const Vector after = hn::IfThenElse(delay < allowed, hn::Min(start + delay, before), before);
    hn::Store(after, Tag(), clocks.T + j * width + lane);
    return after < before;
  }
};

/// Calls `use` with a null pointer to the layout of `clocks`.
template <class Use>
std::uint64_t with_lane_view(const ClockArrays& clocks, const Use& use) {
  if (clocks.width == 1) return use(static_cast<LaneView<1, true>*>(nullptr));
  if (clocks.spent != nullptr) {
    return clocks.wait_has_lanes ? use(static_cast<LaneView<block_size, true, true>*>(nullptr))
                                 : use(static_cast<LaneView<block_size, false, true>*>(nullptr));
  }
  if (clocks.wait_has_lanes) return use(static_cast<LaneView<block_size, true>*>(nullptr));
  return use(static_cast<LaneView<block_size, false>*>(nullptr));
}

/// Whether an edge lowered its ends in any lane, as 0 or 1.
struct Lowered {
  std::uint8_t to;
  std::uint8_t from;
};

template <class Lanes, bool both_ways>
HWY_INLINE Lowered relax(const ClockArrays& clocks, Edge edge, std::size_t e) {
  constexpr typename Lanes::Tag tag;
  auto to = hn::FirstN(tag, 0);
  auto from = to;
  HWY_UNROLL(4)
  for (std::size_t lane = 0; lane < Lanes::width; lane += hn::MaxLanes(tag)) {
    const Lanes lanes = {clocks, lane};
    const auto E = lanes.load(clocks.E, e);
    const auto T_from = lanes.load(clocks.T, edge.from);
    const auto T_to = lanes.load(clocks.T, edge.to);
    const auto forth = lanes.relax(edge.from, T_from, E, edge.to, T_to);
    to = lane == 0 ? forth : hn::Or(to, forth);
    if (!both_ways) continue;
    const auto back = lanes.relax(edge.to, T_to, E, edge.from, T_from);
    from = lane == 0 ? back : hn::Or(from, back);
  }
  return {!hn::AllFalse(tag, to), !hn::AllFalse(tag, from)};
}

template <class Lanes, bool both_ways, bool watched>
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
        const Lowered lowered = relax<Lanes, both_ways>(clocks, edge, at);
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
  return with_lane_view(clocks, [&]<class Lanes>(Lanes*) {
    constexpr std::array kernels = {sweep_as<Lanes, false, false>, sweep_as<Lanes, false, true>,
                                    sweep_as<Lanes, true, false>, sweep_as<Lanes, true, true>};
    const auto kernel = kernels[(graph.directed ? 0 : 2) + (changed != nullptr ? 1 : 0)];
    return kernel(clocks, graph.edges.data(), backward ? end - 1 : first, backward ? -1 : 1,
                  end - first, changed);
  });
}

template <class Lanes>
std::uint64_t relax_worklist_as(const ClockArrays clocks, const OutArcs& out, std::uint32_t edges,
                                std::uint64_t most_arcs, Worklist& given) {
  Worklist list = given;
  const std::uint32_t* first = out.first.data();
  const Arc* arcs = out.arcs.data();
  std::uint64_t relaxed = 0;
  while (!list.empty() && relaxed < most_arcs) {
    const std::uint32_t i = list.ring[list.head];
    if (++list.head == list.capacity) list.head = 0;
    list.listed[i] = 0;
    // Half of the time would go to waiting for the arcs.
    constexpr std::uint32_t lookahead = 6;
    if ((list.tail < list.head ? list.capacity : list.tail) - list.head > lookahead)
      __builtin_prefetch(arcs + first[list.ring[list.head + lookahead]]);
    for (std::uint32_t a = first[i], end = first[i + 1]; a < end && arcs[a].edge < edges; ++a) {
      const Arc arc = arcs[a];
      // Without a branch, which could not be predicted.
      const std::uint32_t joins =
          relax<Lanes, false>(clocks, {i, arc.to}, arc.edge).to & (list.listed[arc.to] ^ 1U);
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

std::uint64_t relax_worklist(const ClockArrays& clocks, const OutArcs& out, std::uint32_t edges,
                             std::uint64_t most_arcs, Worklist& list) {
  return with_lane_view(clocks, [&]<class Lanes>(Lanes*) {
    return relax_worklist_as<Lanes>(clocks, out, edges, most_arcs, list);
  });
}

void end_period(const ClockArrays& clocks, std::size_t first, std::size_t end) {
  const Pace<float> pace = clocks.pace;
  for (std::size_t at = first * block_size; at < end * block_size; at += vector_lanes) {
    const Floats start = hn::Max(hn::Load(as_floats, clocks.T + at), floats(pace.start));
    const Floats room = hn::Max(floats(pace.end) - start, floats(0));
    hn::Store(hn::Load(as_floats, clocks.spent + at) + room * floats(pace.factor), as_floats,
              clocks.spent + at);
  }
}

}  // namespace
}  // namespace bassir::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bassir {

Relaxation::Relaxation(InstructionSet set)
    : sweep(BASSIR_KERNEL(set, sweep_edges)),
      relax_listed(BASSIR_KERNEL(set, relax_worklist)),
      end_period(BASSIR_KERNEL(set, end_period)) {}

}  // namespace bassir
#endif
