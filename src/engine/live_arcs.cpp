#include "engine/live_arcs.hpp"

#include "random/dispatch.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/live_arcs.cpp"
#include <hwy/foreach_target.h>

#include "random/vectors-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bassir::HWY_NAMESPACE {
namespace {

LiveArc* append_arcs(LaneArcs arcs, std::uint32_t count, LiveArc* out) {
  for (std::size_t n = 0; n < count; n += vector_lanes) {
    hn::StoreInterleaved4(hn::LoadU(as_words, arcs.from + n), hn::LoadU(as_words, arcs.to + n),
                          hn::BitCast(as_words, hn::LoadU(as_floats, arcs.E + n)), words(0),
                          as_words, &out[n].from);
  }
  return out + count;
}

LiveArc* prune_arcs(float* T, const LiveArc* arcs, std::size_t count, LiveArc* out) {
  // Few arcs lower a time, so those are collected and then applied one by one.
  constexpr std::size_t at_once = 256;
  std::array<std::uint32_t, at_once + vector_lanes> slots;
  std::array<float, at_once + vector_lanes> offers;
  for (std::size_t first = 0; first < count; first += at_once) {
    std::size_t lowered = 0;
    for (std::size_t n = first; n < std::min(first + at_once, count); n += vector_lanes) {
      Words from, to, bits, next;
      hn::LoadInterleaved4(as_words, &arcs[n].from, from, to, bits, next);
      // Lanes past the end lead from slot 0 to itself, and take for ever.
      const auto is_real = hn::FirstN(as_words, std::min<std::size_t>(count - n, vector_lanes));
      const Floats W = hn::IfThenElse(hn::RebindMask(as_floats, is_real),
                                      hn::BitCast(as_floats, bits), floats(never));
      const Floats time = gather(T, hn::IfThenElseZero(is_real, to));
      const Floats offer = gather(T, hn::IfThenElseZero(is_real, from)) + W;
      const Packer lowers(offer < time), stays(W < time);
      lowers.store(offer, &offers[lowered]);
      lowers.store(to, &slots[lowered]);
      lowered += lowers.count();
      hn::StoreInterleaved4(stays(from), stays(to), stays(W), words(0), as_words, &out->from);
      out += stays.count();
    }
    for (std::size_t n = 0; n < lowered; ++n) T[slots[n]] = std::min(T[slots[n]], offers[n]);
  }
  return out;
}

}  // namespace
}  // namespace bassir::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bassir {

LiveArcs::LiveArcs(InstructionSet set)
    : append(BASSIR_KERNEL(set, append_arcs)), prune(BASSIR_KERNEL(set, prune_arcs)) {}

}  // namespace bassir
#endif
