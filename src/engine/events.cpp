#include "engine/events.hpp"

#include <span>
#include <type_traits>

#include "base/stop.hpp"
#include "engine/backlog.hpp"

namespace bassir {
namespace {

using State = NodeState;

QueueSize queue_size_of(const Ensemble& ensemble) {
  const Backlog backlog(ensemble);
  const std::uint64_t recoveries = ensemble.cell.rates.r_nl > 0 ? backlog.recoveries : 0;
  return {ensemble.cell.M, backlog.advertising + backlog.recommendations + recoveries};
}

FineTime fine_start(const Named<Timetable>& advertising, float X, const Clocks& clocks) {
  return advertising.parts && X > 0
             ? std::min(advertised_at(advertising.content(), X), FineTime(clocks.horizon()))
             : FineTime(X);
}

}  // namespace

template <class Time>
Events<Time>::Events(const Ensemble& ensemble, const std::atomic<bool>* stop)
    : stop_(stop),
      r_nl_(static_cast<float>(ensemble.cell.rates.r_nl)),
      size_(queue_size_of(ensemble)) {
  const Cell& cell = ensemble.cell;
  if (cell.changes_p()) advertising_ = cell.campaign;
  if (cell.changes_q()) paces_.emplace(cell);
  if (cell.has_campaign() && !std::is_same_v<Time, float>) rounding_.emplace(cell);
}

template <class Time>
std::uint64_t Events<Time>::bytes_for(const Ensemble& ensemble) {
  const std::uint64_t per_node = sizeof(State) + (std::is_same_v<Time, float> ? 0 : sizeof(Time));
  return EventQueue<Time>::bytes_for(queue_size_of(ensemble)) + per_node * ensemble.cell.M;
}

template <class Time>
void Events<Time>::solve(const Topology& topology, Clocks& clocks, std::uint32_t* causes) {
  causes_ = causes;
  const Graph& graph = topology.graph();
  clocks.draw_up_to(graph.M, static_cast<std::uint32_t>(graph.edges.size()), stop_);
  queue_.reset(size_, clocks.horizon(), stop_);
  Time* T = start_times(clocks, graph.M);
  const Time horizon(clocks.horizon());
  each_index(graph.M, stop_, [&](std::size_t j) {
    if (T[j] < horizon) queue_.push({T[j], static_cast<std::uint32_t>(j), by_advertising});
  });
  if (r_nl_ > 0) {
    paces_ ? simulate_with_recoveries<true>(topology, clocks, T)
           : simulate_with_recoveries<false>(topology, clocks, T);
  } else {
    paces_ ? find_shortest_paths<true>(topology, clocks, T)
           : find_shortest_paths<false>(topology, clocks, T);
  }
  round_times(clocks);
}

/// Each node's X.
template <class Time>
Time* Events<Time>::start_times(const Clocks& clocks, std::uint32_t M) {
  float* X = clocks.arrays().T;
  if constexpr (std::is_same_v<Time, float>) {
    return X;
  } else {
    clear_with_room(fine_times_, M, stop_);
    each_index(M, stop_, [&](std::size_t j) {
      fine_times_.push_back(fine_start(advertising_, X[j], clocks));
    });
    return fine_times_.data();
  }
}

template <class Time>
void Events<Time>::round_times(const Clocks& clocks) {
  if constexpr (!std::is_same_v<Time, float>) {
    each_index(fine_times_.size(), stop_, [&, c = clocks.arrays()](std::size_t j) {
      const Time exact = fine_times_[j];
      if (c.T[j] > 0) c.T[j] = static_cast<float>(exact);  // a fine time is never 0
      if (!rounding_ || c.T[j] == 0) return;
      c.T[j] = (*rounding_)(exact, c.T[j]);
      const float end = c.T[j] + c.D[j], faithful = (*rounding_)(exact + c.D[j], end);
      if (faithful != end) c.D[j] = faithful - c.T[j];
    });
    // Rounding must not change which of the clocks came first.
    const ClockArrays& c = clocks.arrays();
    each_index(c.X != nullptr ? fine_times_.size() : 0, stop_, [&](std::size_t j) {
      c.X[j] = fine_times_[j] == fine_start(advertising_, c.X[j], clocks) ? c.T[j] : never;
    });
  }
}

/// Gives a function from the clock of one of a node's arcs, and a limit, to its `arrival`.
template <class Time>
template <bool is_paced>
auto Events<Time>::arrivals_from(Time T, float D) {
  if constexpr (is_paced) {
    PaceFinder<Time>& finder = paces_.value();
    return [T, D, paces = finder.after(T), longest = finder.longest_W(D)](float W, Time limit) {
      return (limit <= T) | (W > longest) ? limit : arrival(paces, T, D, W, limit);
    };
  } else {
    return [T, D](float W, Time limit) { return W < D ? std::min(T + W, limit) : limit; };
  }
}

template <class Time>
bool Events<Time>::next(Event<Time>& event) {
  throw_if_stopped(stop_);
  return queue_.pop(event);
}

/// Dijkstra's algorithm.
template <class Time>
template <bool is_paced>
void Events<Time>::find_shortest_paths(const Topology& topology, const Clocks& clocks, Time* T) {
  const OutArcs& out = topology.out_arcs(stop_);
  const ClockArrays c = clocks.arrays();
  for (Event<Time> event{}; next(event);) {
    const std::uint32_t i = event.node;
    if (event.time != T[i]) continue;
    if (causes_ != nullptr) causes_[i] = event.cause;
    const auto arrives = arrivals_from<is_paced>(event.time, c.D[i]);
    for (const auto [j, e] : out.from(i)) {
      if (const Time time = arrives(c.E[e] * c.wait[j], T[j]); time < T[j]) {
        throw_if_stopped(stop_);
        T[j] = time;
        __builtin_prefetch(out.from(j).data());
        queue_.push({T[j], j, e});
      }
    }
  }
}

/// With r_nl, a recovery shortens the neighbours' contagious times. So a recommendation may lapse
/// while it waits in the queue, and T_j stays X_j until j adopts.
template <class Time>
template <bool is_paced>
void Events<Time>::simulate_with_recoveries(const Topology& topology, const Clocks& clocks,
                                            Time* T) {
  const OutArcs& out = topology.out_arcs(stop_);
  const ClockArrays c = clocks.arrays();
  const float* k = topology.k().data();
  const Time horizon(clocks.horizon());
  state_.assign(topology.graph().M, State::susceptible);
  const auto plan_recovery = [&](std::uint32_t j, Time now) {
    const Time time = std::max(now, T[j] + c.D[j]);
    if (time < horizon) queue_.push({time, j, by_recovery});
  };
  const auto adopt = [&](std::uint32_t i, Time now) {
    state_[i] = State::contagious;
    T[i] = now;
    const auto arrives = arrivals_from<is_paced>(now, c.D[i]);
    for (const auto [j, e] : out.from(i)) {
      if (const Time time = arrives(c.E[e] * c.wait[j], T[j]); time < T[j]) {
        throw_if_stopped(stop_);
        queue_.push({time, j, e});
      }
    }
    plan_recovery(i, now);
  };
  const auto recover = [&](std::uint32_t i, Time now) {
    state_[i] = State::recovered;
    for (const auto [j, e] : out.from(i)) {
      if (state_[j] == State::recovered) continue;
      // The clock runs from now or from j's adoption, whichever is later.
      const bool contagious = state_[j] == State::contagious;
      const float duration = (contagious ? now - T[j] : 0) + c.V[e] * (k[j] / r_nl_);
      if (duration >= c.D[j]) continue;
      throw_if_stopped(stop_);
      c.D[j] = duration;
      if (contagious) plan_recovery(j, now);
    }
  };
  // Decided by durations. Times would tie where they are far larger, and a tie would favour one
  // side.
  const auto still_stands = [&](std::uint32_t e, std::uint32_t j) {
    const Edge edge = topology.graph().edges[e];
    const std::uint32_t i = edge.to == j ? edge.from : edge.to;
    return arrivals_from<is_paced>(T[i], c.D[i])(c.E[e] * c.wait[j], horizon) < horizon;
  };

  for (Event<Time> event{}; next(event);) {
    const State state = state_[event.node];
    if (event.cause == by_recovery) {
      if (state == State::contagious) recover(event.node, event.time);
    } else if (state == State::susceptible &&
               (event.cause == by_advertising || still_stands(event.cause, event.node))) {
      if (causes_ != nullptr) causes_[event.node] = event.cause;
      adopt(event.node, event.time);
    }
  }
}

template class Events<float>;
template class Events<FineTime>;

}  // namespace bassir
