#include "engine/events.hpp"

#include <span>

#include "engine/stop.hpp"

namespace bassir {
namespace {

using State = NodeState;

std::span<const Arc> arcs_from(const OutArcs& out, std::uint32_t i) {
  return {out.arcs.data() + out.first[i], out.arcs.data() + out.first[i + 1]};
}

}  // namespace

void Events::solve(const Topology& topology, Clocks& clocks, float r_nl) {
  const Graph& graph = topology.graph();
  clocks.draw_up_to(graph.M, static_cast<std::uint32_t>(graph.edges.size()), stop_);
  queue_.reset(graph.M, clocks.horizon());
  const float* X = clocks.arrays().T;
  for (std::uint32_t j = 0; j < graph.M; ++j) {
    if (X[j] < clocks.horizon()) queue_.push({X[j], j, by_advertising});
  }
  if (r_nl > 0) {
    follow_recoveries(topology, clocks, r_nl);
  } else {
    find_shortest_paths(topology, clocks);
  }
}

bool Events::next(Event& event) {
  heed(stop_);
  return queue_.pop(event);
}

/// Dijkstra's algorithm.
void Events::find_shortest_paths(const Topology& topology, const Clocks& clocks) {
  const OutArcs& out = topology.out_arcs();
  const ClockArrays c = clocks.arrays();
  for (Event event{}; next(event);) {
    const std::uint32_t i = event.node;
    if (event.time != c.T[i]) continue;
    for (const auto [j, e] : arcs_from(out, i)) {
      const float W = c.E[e] * c.wait[j];
      const float arrival = event.time + W;
      if (W < c.D[i] && arrival < c.T[j]) {
        c.T[j] = arrival;
        queue_.push({arrival, j, e});
      }
    }
  }
}

/// With r_nl, a recovery shortens the neighbours' contagious times. So a recommendation may lapse
/// while it waits in the queue, and T_j stays X_j until j adopts.
void Events::follow_recoveries(const Topology& topology, const Clocks& clocks, float r_nl) {
  const OutArcs& out = topology.out_arcs();
  const ClockArrays c = clocks.arrays();
  const float* k = topology.k().data();
  state_.assign(topology.graph().M, State::susceptible);
  const auto plan_recovery = [&](std::uint32_t j, float now) {
    const float time = std::max(now, c.T[j] + c.D[j]);
    if (time < clocks.horizon()) queue_.push({time, j, by_recovery});
  };
  const auto adopt = [&](std::uint32_t i, float now) {
    state_[i] = State::contagious;
    c.T[i] = now;
    for (const auto [j, e] : arcs_from(out, i)) {
      const float W = c.E[e] * c.wait[j];
      if (W < c.D[i] && now + W < c.T[j]) queue_.push({now + W, j, e});
    }
    plan_recovery(i, now);
  };
  const auto recover = [&](std::uint32_t i, float now) {
    state_[i] = State::recovered;
    for (const auto [j, e] : arcs_from(out, i)) {
      if (state_[j] == State::recovered) continue;
      // The clock runs from now or from j's adoption, whichever is later.
      const bool contagious = state_[j] == State::contagious;
      const float duration = (contagious ? now - c.T[j] : 0) + c.V[e] * (k[j] / r_nl);
      if (duration >= c.D[j]) continue;
      c.D[j] = duration;
      if (contagious) plan_recovery(j, now);
    }
  };
  // Decided by durations. Times would tie where they are far larger, and a tie would favour one
  // side.
  const auto still_stands = [&](std::uint32_t e, std::uint32_t j) {
    const Edge edge = topology.graph().edges[e];
    return c.E[e] * c.wait[j] < c.D[edge.to == j ? edge.from : edge.to];
  };

  for (Event event{}; next(event);) {
    const State state = state_[event.node];
    if (event.cause == by_recovery) {
      if (state == State::contagious) recover(event.node, event.time);
    } else if (state == State::susceptible &&
               (event.cause == by_advertising || still_stands(event.cause, event.node))) {
      adopt(event.node, event.time);
    }
  }
}

}  // namespace bassir
