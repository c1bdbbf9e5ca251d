#include "engine/rounds.hpp"

#include <algorithm>
#include <bit>

#include "base/stop.hpp"
#include "engine/tuning.hpp"
#include "random/dispatch.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/rounds.cpp"
#include <hwy/foreach_target.h>

#include "random/vectors-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bassir::HWY_NAMESPACE {
namespace {

/// Bits for the lanes in which a node's times changed, and in which one of them rose.
struct Change {
  std::uint32_t any = 0;
  std::uint32_t rise = 0;
};

/// A neighbour counts only if its event came no later than the node's own did so far. Or two nodes
/// whose cause is gone would hold each other up, and rise only by small steps.
HWY_INLINE void renew_lanes(Rounds::State& state, std::size_t j, std::uint32_t lane,
                            Change& change) {
  const ClockArrays& c = state.clocks;
  const auto load = [lane](const float* array, std::size_t item)
                        HWY_ATTR { return hn::Load(as_floats, array + item * block_size + lane); };
  const std::span arcs = state.in.from(j);
  const Floats old_T = load(c.T, j), old_D = load(c.D, j);
  const Floats wait = c.wait_has_lanes ? load(c.wait, j) : floats(c.wait[j]);
  const Floats X = load(state.X, j);
  Floats T = X;
  auto ties = hn::FirstN(as_floats, 0);
  for (const auto [i, e] : arcs) {
    const Floats T_i = load(c.T, i), W = load(c.E, e) * wait, offer = T_i + W;
    const auto counts = hn::And(hn::And(W < load(c.D, i), T_i <= old_T), offer < X);
    ties = hn::Or(ties, hn::And(counts, offer == T_i));
    T = hn::IfThenElse(counts, hn::Min(T, offer), T);
  }

  const Floats recovery = T + old_D, scale = floats(state.k[j] / state.r_nl);
  const Floats latest = hn::Min(recovery, floats(state.horizon));
  Floats D = load(state.spells, j);
  for (const auto [i, e] : arcs) {
    const Floats R_i = load(c.T, i) + load(c.D, i);
    const Floats duration = hn::Max(R_i - T, floats(0)) + load(c.V, e) * scale;
    const auto counts = R_i <= latest;
    ties = hn::Or(ties, hn::And(counts, T + duration <= R_i));
    D = hn::IfThenElse(counts, hn::Min(D, duration), D);
  }

  hn::Store(T, as_floats, c.T + j * block_size + lane);
  hn::Store(D, as_floats, c.D + j * block_size + lane);
  state.tied |= bits_of(ties) << lane;
  change.any |= bits_of(hn::Or(T != old_T, D != old_D)) << lane;
  change.rise |= bits_of(hn::Or(T > old_T, D > old_D)) << lane;
}

/// Renews the stale nodes of words [first, end), and returns how many nodes and arcs that took.
std::int64_t renew_stale(Rounds::State& given, std::size_t first, std::size_t end) {
  Rounds::State state = given;
  std::int64_t work = 0;
  for (std::size_t word = first; word < end; ++word) {
    for (std::uint64_t ahead = ~std::uint64_t{0}; (state.stale[word] & ahead) != 0;) {
      const int place = std::countr_zero(state.stale[word] & ahead);
      const std::uint64_t bit = std::uint64_t{1} << place;
      ahead = ~(bit - 1) << 1U;
      const std::size_t j = 64 * word + place;
      Change change;
      for (std::uint32_t lane = 0; lane < block_size; lane += vector_lanes)
        renew_lanes(state, j, lane, change);
      work += 1 + std::ssize(state.in.from(j));
      // After a rise, more neighbours count.
      if ((change.rise & ~state.tied) == 0) state.stale[word] ^= bit;
      if ((change.any & ~state.tied) == 0) continue;
      for (const Arc arc : state.out.from(j))
        state.stale[arc.to / 64] |= std::uint64_t{1} << arc.to % 64;
    }
  }
  given.tied = state.tied;
  return work;
}

}  // namespace
}  // namespace bassir::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bassir {

LaneBits Rounds::solve(const Topology& topology, Clocks& clocks, float r_nl) {
  const Graph& graph = topology.graph();
  clocks.draw_up_to(graph.M, static_cast<std::uint32_t>(graph.edges.size()), stop_);
  const ClockArrays& arrays = clocks.arrays();
  const std::size_t values = std::size_t{graph.M} * block_size;
  own_clocks_.resize(2 * values);
  float *X = own_clocks_.data(), *spells = X + values;
  each_stretch(values, stop_, [&](std::size_t first, std::size_t end) {
    std::copy(arrays.T + first, arrays.T + end, X + first);
    std::copy(arrays.D + first, arrays.D + end, spells + first);
  });
  stale_.assign(graph.M / 64, ~std::uint64_t{0});
  stale_.push_back((std::uint64_t{1} << graph.M % 64) - 1);
  State state = {arrays,
                 X,
                 spells,
                 topology.k().data(),
                 topology.in_arcs(stop_),
                 topology.out_arcs(stop_),
                 stale_.data(),
                 r_nl,
                 clocks.horizon()};

  const auto renew = BASSIR_KERNEL(set_, renew_stale);
  std::int64_t budget = tuning::rounds_patience.at(static_cast<std::size_t>(set_)) *
                        (graph.M + std::ssize(state.in.arcs));
  // Every round goes one way through all nodes. Passes back and forth, or over a part of them,
  // would renew a node twice before its neighbour, and the two could then creep up by tiny steps.
  while (budget >= 0) {
    std::int64_t work = 0;
    each_stretch(64 * stale_.size(), stop_, [&](std::size_t first_node, std::size_t end_node) {
      work += renew(state, first_node / 64, end_node / 64);
    });
    if (work == 0) return static_cast<LaneBits>(state.tied);
    // Looking for stale nodes counts too, or a few that never settle could hold up a large block.
    budget -= work + std::ssize(stale_) / 4;
  }
  return all_lanes;
}

}  // namespace bassir
#endif
