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

/// Up by at least 2^-8 of the value, which is far more than all rounding. An infinite limit would
/// turn into NaN beside the other half.
HWY_INLINE Words leading_bits(Floats time, float q) {
  return hn::ShiftRight<16>(hn::BitCast(as_words, hn::Min(time * floats(q), floats(1e37F)))) +
         words(2);
}

void widen_limits(const float* D, const float* X, float q, std::size_t count,
                  std::uint32_t* limits) {
  for (std::size_t i = 0; i < count; i += vector_lanes) {
    const Words old = hn::Load(as_words, limits + i);
    const Words longest =
        hn::Max(hn::ShiftRight<16>(old), leading_bits(hn::Load(as_floats, D + i), q));
    const Words latest = hn::Max(old & words(0xFFFF), leading_bits(hn::Load(as_floats, X + i), q));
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

std::uint32_t list_hits(const Graph& graph, Reach reach, Items items, const std::uint32_t* drawn,
                        Hit* hits) {
  constexpr std::array kernels = {find_hits<true, false>, find_hits<true, true>,
                                  find_hits<false, false>, find_hits<false, true>};
  return kernels[(graph.directed ? 2 : 0) + (graph.weights.empty() ? 0 : 1)](graph, reach, items,
                                                                             drawn, hits);
}

std::uint32_t relax_edges(const Graph& graph, Reach reach, Items items, const std::uint32_t* drawn,
                          LaneArcs out, const ClockArrays& given, float q) {
  std::array<Hit, sieve_edges + 1> hits;
  const std::uint32_t hit_count = list_hits(graph, reach, items, drawn, hits.data());
  const ClockArrays clocks = given;
  const Edge* edges = graph.edges.data() + items.first;
  alignas(64) std::array<float, std::size_t{sieve_edges} * block_size> E;
  for (std::size_t n = 0; n < hit_count; ++n) {
    __builtin_prefetch(clocks.T +
                       std::size_t{std::min(edges[hits[n].edge].from, edges[hits[n].edge].to)} *
                           block_size);
    for (std::size_t lane = 0; lane < block_size; lane += vector_lanes) {
      const Floats unit =
          exponential(hn::Load(as_words, drawn + std::size_t{hits[n].edge} * block_size + lane));
      hn::Store(graph.weights.empty()
                    ? unit
                    : time_for(unit, floats(graph.weights[items.first + hits[n].edge])),
                as_floats, &E[n * block_size + lane]);
    }
  }
  std::uint32_t count = 0;
  const auto relax = [&](std::uint32_t from, std::uint32_t to, Floats variate) HWY_ATTR {
    const Floats W = variate * (clocks.wait_has_lanes ? hn::Load(as_floats, clocks.wait + to)
                                                      : floats(clocks.wait[to / block_size]));
    const Floats before = hn::Load(as_floats, clocks.T + to);
    const auto fires =
        W < (clocks.recovers ? hn::Min(before, hn::Load(as_floats, clocks.D + from)) : before);
    const Floats after =
        hn::IfThenElse(fires, hn::Min(before, hn::Load(as_floats, clocks.T + from) + W), before);
    hn::Store(after, as_floats, clocks.T + to);
    hn::Store((hn::Load(as_words, reach.limits + to) & words(0xFFFF0000)) | leading_bits(after, q),
              as_words, reach.limits + to);
    const Packer passes(fires);
    passes.store(counting_from(from), out.from + count);
    passes.store(counting_from(to), out.to + count);
    passes.store(W, out.E + count);
    count += passes.count();
  };
  for (std::size_t n = 0; n < hit_count; ++n) {
    const auto [from, to] = edges[hits[n].edge];
    for (std::uint32_t lane = 0; lane < block_size; lane += vector_lanes) {
      const Floats variate = hn::Load(as_floats, &E[n * block_size + lane]);
      relax(from * block_size + lane, to * block_size + lane, variate);
      if (!graph.directed) relax(to * block_size + lane, from * block_size + lane, variate);
    }
  }
  return count;
}

HWY_INLINE void make_exponentials(std::uint32_t* passed, const float* weights, std::uint32_t count,
                                  float* E) {
  std::fill_n(passed + count, block_size, 0);
  for (std::uint32_t n = 0; n < count; n += vector_lanes) {
    const Floats unit = exponential(hn::Load(as_words, passed + n));
    hn::StoreU(weights != nullptr ? time_for(unit, hn::Load(as_floats, weights + n)) : unit,
               as_floats, E + n);
  }
}

std::uint32_t sift_edges(const Graph& graph, Reach reach, Items items, const std::uint32_t* drawn,
                         LaneArcs out) {
  constexpr std::size_t most_arcs = std::size_t{2} * block_size * sieve_edges;
  std::array<Hit, most_arcs + 1> hits;
  alignas(64) std::array<std::uint32_t, most_arcs + block_size> passed;
  alignas(64) std::array<float, most_arcs + block_size> weights;
  const bool weighted = !graph.weights.empty();
  std::uint32_t count = list_hits(graph, reach, items, drawn, hits.data());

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
  std::fill_n(&weights[count], block_size, 1);
  make_exponentials(passed.data(), weighted ? weights.data() : nullptr, count, out.E);
  return count;
}

std::uint32_t sift_narrow_edges(const Graph& graph, NarrowReach reach, Items items,
                                const std::uint32_t* drawn, LaneArcs out) {
  alignas(64) std::array<std::uint32_t, std::size_t{2} * sieve_edges> last_ends;
  const std::uint32_t* ends = &graph.edges[items.first].from;
  if (items.count < sieve_edges) {
    std::fill(std::copy_n(ends, 2 * items.count, last_ends.begin()), last_ends.end(), 0);
    ends = last_ends.data();
  }
  alignas(64) std::array<std::uint32_t, 2 * block_size * sieve_edges + block_size> passed;
  std::uint32_t count = 0;
  // Takes the arcs whose least W, rounded down to its leading bits, is within their source's limit.
  const auto offer = [&](Words from, Words to, Words word, Words limit, auto is_open) HWY_ATTR {
    const Floats least =
        to_floats(hn::ShiftRight<1>(hn::Not(word))) * floats(0x1p-31F * reach.least_wait);
    const Packer passes(
        hn::AndNot(limit < hn::ShiftRight<16>(hn::BitCast(as_words, least)), is_open));
    passes.store(from, out.from + count);
    passes.store(to, out.to + count);
    passes.store(word, &passed[count]);
    count += passes.count();
  };
  const auto spells_at = [&](Words slots) HWY_ATTR {
    const auto* halves = reinterpret_cast<const std::uint32_t*>(reach.spells);
    return gather(halves, hn::ShiftRight<1>(slots)) >> hn::ShiftLeft<4>(slots & words(1)) &
           words(0xFFFF);
  };
  // All loads come before the stores whose places depend on them, which would hold them up.
  struct Loaded {
    Words from, to, forth, back;
  };
  Loaded loaded[sieve_edges / vector_lanes]{};
  for (std::uint32_t e = 0; e < items.count; e += vector_lanes) {
    // Lane l has w + l m 2^28, and m^3 is the inverse of an odd m modulo 16.
    const Words w = hn::Load(as_words, drawn + e), m = w + w + words(1);
    const Words lane = (hn::ShiftRight<28>(hn::Not(w)) * m) * (m * m) & words(block_size - 1);
    Words from, to;
    hn::LoadInterleaved2(as_words, ends + std::size_t{2} * e, from, to);
    from = hn::ShiftLeft<4>(from) + lane;
    to = hn::ShiftLeft<4>(to) + lane;
    loaded[e / vector_lanes] = {from, to, spells_at(from), spells_at(to)};
  }
  for (std::uint32_t e = 0; e < items.count; e += vector_lanes) {
    const Loaded& own = loaded[e / vector_lanes];
    const Words w = hn::Load(as_words, drawn + e), from = own.from, to = own.to, forth = own.forth,
                back = own.back;
    const auto is_real = hn::FirstN(as_words, std::min(items.count - e, vector_lanes));
    const auto is_wide = hn::And(is_real, hn::Max(forth, back) == words(NarrowReach::wide));
    offer(from, to, w | words(0xF0000000), forth, hn::AndNot(is_wide, is_real));
    if (!graph.directed) offer(to, from, w | words(0xF0000000), back, hn::AndNot(is_wide, is_real));

    for (std::uint32_t bits = bits_of(hn::RebindMask(as_floats, is_wide)); bits != 0;
         bits &= bits - 1) {
      const std::size_t edge = e + std::countr_zero(bits);
      for (std::uint32_t first = 0; first < block_size; first += vector_lanes) {
        const Words word = words(drawn[edge]) +
                           hn::ShiftLeft<28>(words(2 * drawn[edge] + 1) * counting_from(first));
        for (std::size_t side = 0; side < (graph.directed ? 1 : 2); ++side) {
          const std::uint32_t source = ends[2 * edge + side] * block_size + first;
          offer(counting_from(source),
                counting_from(ends[2 * edge + 1 - side] * block_size + first), word,
                hn::ShiftRight<16>(hn::Load(as_words, reach.limits + source)),
                hn::FirstN(as_words, vector_lanes));
        }
      }
    }
  }
  make_exponentials(passed.data(), nullptr, count, out.E);
  return count;
}

}  // namespace
}  // namespace bassir::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bassir {

Sieve::Sieve(InstructionSet set)
    : widen(BASSIR_KERNEL(set, widen_limits)),
      sift(BASSIR_KERNEL(set, sift_edges)),
      relax(BASSIR_KERNEL(set, relax_edges)),
      sift_narrow(BASSIR_KERNEL(set, sift_narrow_edges)) {}

}  // namespace bassir
#endif
