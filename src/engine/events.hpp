#pragma once

#include <atomic>
#include <cstdint>
#include <vector>

#include "engine/clocks.hpp"
#include "engine/event_queue.hpp"

namespace bassir {

/// The engine that takes one replica event by event. It needs the least memory, is near-linear on
/// any graph, and with r_nl = 0 gives the bits of `Sweeps`.
class Events {
 public:
  explicit Events(const std::atomic<bool>* stop) : stop_(stop) {}

  /// Draws the started `clocks` of one replica, and leaves in T and D when each node adopts and
  /// how long it stays contagious.
  void solve(const Topology& topology, Clocks& clocks, float r_nl);

  /// Gives its memory back.
  void release() { *this = Events(stop_); }

 private:
  void find_shortest_paths(const Topology& topology, const Clocks& clocks);
  void follow_recoveries(const Topology& topology, const Clocks& clocks, float r_nl);
  bool next(Event& event);

  const std::atomic<bool>* stop_;
  EventQueue queue_;
  std::vector<NodeState> state_;
};

}  // namespace bassir
