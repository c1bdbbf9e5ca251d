#include "engine/sieve.hpp"

#include <algorithm>
#include <array>
#include <bit>

#include "random/dispatch.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/sieve.cpp"
#include <hwy/foreach_target.h>

#include "random/transforms-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bassir::HWY_NAMESPACE {
namespace {

void widen_limits(const float* D, const float* X, float q, std::size_t count,
                  std::uint32_t* limits) {
  // Up by at least 2^-8 of the value, which is far more than all rounding. An infinite limit would
  // turn into NaN beside the other half.
  const auto leading_bits = [&](const float* time) HWY_ATTR {
    const Floats scaled = hn::Min(hn::Load(as_floats, time) * floats(q), floats(1e37F));
    return hn::ShiftRight<16>(hn::BitCast(as_words, scaled)) + words(2);
  };
  for (std::size_t i = 0; i < count; i += vector_lanes) {
    const Words old = hn::Load(as_words, limits + i);
    const Words longest = hn::Max(hn::ShiftRight<16>(old), leading_bits(D + i));
    const Words latest = hn::Max(old & words(0xFFFF), leading_bits(X + i));
    hn::Store(hn::ShiftLeft<16>(longest) | latest, as_words, limits + i);
  }
}

/// A bit for each lane in which W may be below D of `source` and X of `target`.
HWY_INLINE std::uint32_t passing_lanes(Floats least_W, Words source, Words target) {
  const Floats limit =
      hn::Min(hn::BitCast(as_floats, source), hn::BitCast(as_floats, hn::ShiftLeft<16>(target)));
  return bits_of(least_W < limit);
}

/// The lanes of one edge that pass: forth in the lower half, and back in the upper.
struct Hit {
  std::uint32_t edge;
  std::uint32_t lanes;
};

template <bool both_ways, bool weighted>
std::uint32_t find_hits(const Graph& graph, Reach reach, Items items, const std::uint32_t* drawn,
                        Hit* hits) {
  constexpr std::size_t lookahead = 32;
  const Edge* edges = graph.edges.data() + items.first;
  const std::size_t last = graph.edges.size() - items.first - 1;
  std::uint32_t count = 0;
  for (std::uint32_t e = 0; e < items.count; ++e) {
    // The larger ends come in order, but the smaller are anywhere in memory.
    const Edge coming = edges[std::min(e + lookahead, last)];
    const std::size_t anywhere = both_ways ? coming.from : std::min(coming.from, coming.to);
    __builtin_prefetch(reach.limits + anywhere * block_size);
    __builtin_prefetch(reach.least_wait + anywhere);
    const auto [from, to] = edges[e];
    const float unit = weighted ? 0x1p-31F / graph.weights[items.first + e] : 0x1p-31F;
    const Floats forth = floats(reach.least_wait[to] * unit),
                 back = floats(reach.least_wait[from] * unit);
    std::uint32_t lanes = 0;
    HWY_UNROLL(4)
    for (std::uint32_t lane = 0; lane < block_size; lane += vector_lanes) {
      // The variate is -log u, which is at least 1 - u.
      const Floats least = to_floats(hn::ShiftRight<1>(
          hn::Not(hn::Load(as_words, drawn + std::size_t{e} * block_size + lane))));
      const Words at_from =
          hn::Load(as_words, reach.limits + std::size_t{from} * block_size + lane);
      const Words at_to = hn::Load(as_words, reach.limits + std::size_t{to} * block_size + lane);
      lanes |= passing_lanes(least * forth, at_from, at_to) << lane;
      if (both_ways) lanes |= passing_lanes(least * back, at_to, at_from) << (block_size + lane);
    }
    hits[count] = {e, lanes};
    count += lanes != 0 ? 1 : 0;
  }
  return count;
}

std::uint32_t sift_edges(const Graph& graph, Reach reach, Items items, const std::uint32_t* drawn,
                         LaneArcs out) {
  constexpr std::size_t most_arcs = std::size_t{2} * block_size * sieve_edges;
  std::array<Hit, most_arcs + 1> hits;
  alignas(64) std::array<std::uint32_t, most_arcs + block_size> passed;
  alignas(64) std::array<float, most_arcs + block_size> weights;
  const bool weighted = !graph.weights.empty();
  constexpr std::array kernels = {find_hits<true, false>, find_hits<true, true>,
                                  find_hits<false, false>, find_hits<false, true>};
  std::uint32_t count = kernels[(graph.directed ? 2 : 0) + (weighted ? 1 : 0)](graph, reach, items,
                                                                               drawn, hits.data());
  // Each turn takes one lane and queues the rest, since a loop over the lanes would be
  // mispredicted.
  const Edge* edges = graph.edges.data() + items.first;
  for (std::uint32_t n = 0; n < count; ++n) {
    const auto [e, lanes] = hits[n];
    const auto bit = static_cast<std::uint32_t>(std::countr_zero(lanes));
    const std::uint32_t lane = bit % block_size;
    const std::array ends = {edges[e].from, edges[e].to};
    out.from[n] = ends[bit / block_size] * block_size + lane;
    out.to[n] = ends[1 - bit / block_size] * block_size + lane;
    passed[n] = drawn[e * block_size + lane];
    if (weighted) weights[n] = graph.weights[items.first + e];
    hits[count] = {e, lanes & (lanes - 1)};
    count += (lanes & (lanes - 1)) != 0 ? 1 : 0;
  }
  std::fill_n(&passed[count], block_size, 0);
  std::fill_n(&weights[count], block_size, 1);
  for (std::uint32_t n = 0; n < count; n += vector_lanes) {
    const Floats unit = exponential(hn::Load(as_words, &passed[n]));
    hn::StoreU(weighted ? time_for(unit, hn::Load(as_floats, &weights[n])) : unit, as_floats,
               out.E + n);
  }
  return count;
}

}  // namespace
}  // namespace bassir::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bassir {

Sieve::Sieve(InstructionSet set)
    : widen(BASSIR_KERNEL(set, widen_limits)), sift(BASSIR_KERNEL(set, sift_edges)) {}

}  // namespace bassir
#endif
