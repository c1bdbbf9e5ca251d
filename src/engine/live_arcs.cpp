#include "engine/live_arcs.hpp"

#include "random/dispatch.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/live_arcs.cpp"
#include <hwy/foreach_target.h>

#include "random/vectors-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bassir::HWY_NAMESPACE {
namespace {

/// A vector of arcs. Those that are not real lead from slot 0 to itself, and take for ever.
struct ArcVector {
  Words from, to;
  Floats W;
};

/// Calls `load(n)` for each vector of `count` arcs.
template <class Load>
HWY_INLINE LiveArc* filter_arcs(float* T, std::size_t count, LiveArc* out, const Load& load) {
  // Few arcs lower a time, so those are collected and then applied one by one.
  constexpr std::size_t at_once = 256;
  std::array<std::uint32_t, at_once + vector_lanes> slots;
  std::array<float, at_once + vector_lanes> offers;
  struct Loaded {
    ArcVector arcs;
    Floats time, offer;
  };
  for (std::size_t first = 0; first < count; first += at_once) {
    // All loads come before the stores whose places depend on them, which would hold them up.
    Loaded loaded[at_once / vector_lanes];
    std::size_t vectors = 0, lowered = 0;
    for (std::size_t n = first; n < std::min(first + at_once, count); n += vector_lanes) {
      const ArcVector arcs =
          load(n, hn::FirstN(as_words, std::min<std::size_t>(count - n, vector_lanes)));
      loaded[vectors++] = {arcs, gather(T, arcs.to), gather(T, arcs.from) + arcs.W};
    }
    for (std::size_t n = 0; n < vectors; ++n) {
      const auto& [arcs, time, offer] = loaded[n];
      const Packer lowers(offer < time), stays(arcs.W < time);
      lowers.store(offer, &offers[lowered]);
      lowers.store(arcs.to, &slots[lowered]);
      lowered += lowers.count();
      hn::StoreInterleaved4(stays(arcs.from), stays(arcs.to), stays(arcs.W), words(0), as_words,
                            &out->from);
      out += stays.count();
    }
    for (std::size_t n = 0; n < lowered; ++n) T[slots[n]] = std::min(T[slots[n]], offers[n]);
  }
  return out;
}

LiveArc* take_arcs(const ClockArrays& given, LaneArcs arcs, std::uint32_t count, LiveArc* out) {
  const ClockArrays clocks = given;
  return filter_arcs(clocks.T, count, out, [&](std::size_t n, auto is_real) HWY_ATTR {
    const Words from = hn::IfThenElseZero(is_real, hn::LoadU(as_words, arcs.from + n));
    const Words to = hn::IfThenElseZero(is_real, hn::LoadU(as_words, arcs.to + n));
    const Floats W = hn::LoadU(as_floats, arcs.E + n) *
                     gather(clocks.wait, clocks.wait_has_lanes ? to : hn::ShiftRight<4>(to));
    const auto fires = hn::And(hn::RebindMask(as_floats, is_real),
                               W < (clocks.recovers ? gather(clocks.D, from) : floats(never)));
    return ArcVector{from, to, hn::IfThenElse(fires, W, floats(never))};
  });
}

LiveArc* append_arcs(LaneArcs arcs, std::uint32_t count, LiveArc* out) {
  for (std::size_t n = 0; n < count; n += vector_lanes) {
    hn::StoreInterleaved4(hn::LoadU(as_words, arcs.from + n), hn::LoadU(as_words, arcs.to + n),
                          hn::BitCast(as_words, hn::LoadU(as_floats, arcs.E + n)), words(0),
                          as_words, &out[n].from);
  }
  return out + count;
}

LiveArc* prune_arcs(float* T, const LiveArc* arcs, std::size_t count, LiveArc* out) {
  return filter_arcs(T, count, out, [&](std::size_t n, auto is_real) HWY_ATTR {
    Words from, to, W, next;
    hn::LoadInterleaved4(as_words, &arcs[n].from, from, to, W, next);
    return ArcVector{hn::IfThenElseZero(is_real, from), hn::IfThenElseZero(is_real, to),
                     hn::IfThenElse(hn::RebindMask(as_floats, is_real), hn::BitCast(as_floats, W),
                                    floats(never))};
  });
}

}  // namespace
}  // namespace bassir::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bassir {

ArcFilter::ArcFilter(InstructionSet set)
    : take(BASSIR_KERNEL(set, take_arcs)),
      append(BASSIR_KERNEL(set, append_arcs)),
      prune(BASSIR_KERNEL(set, prune_arcs)) {}

}  // namespace bassir
#endif
