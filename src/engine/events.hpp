#pragma once

#include <atomic>
#include <cstdint>
#include <optional>
#include <vector>

#include "engine/clocks.hpp"
#include "engine/event_queue.hpp"
#include "engine/fine_campaign.hpp"
#include "engine/pace.hpp"

namespace bassir {

/// The solver that takes one replica event by event. It needs the least memory and is near-linear
/// on any graph. `Time` is `FineTime`, or else `float`, which with r_nl = 0 gives the bits of
/// `Sweeps`.
template <class Time>
class Events {
 public:
  Events(const Ensemble& ensemble, const std::atomic<bool>* stop);

  /// Beside the clocks.
  static std::uint64_t bytes_for(const Ensemble& ensemble);

  /// Draws the started `clocks` of one replica, and leaves in T and D when each node adopts and
  /// how long it stays contagious. `causes` gets, for each node that adopts, the edge along which
  /// it was won over or else `by_advertising`.
  void solve(const Topology& topology, Clocks& clocks, std::uint32_t* causes = nullptr);

 private:
  Time* start_times(const Clocks& clocks, std::uint32_t M);
  void round_times(const Clocks& clocks);
  template <bool is_paced>
  auto arrivals_from(Time T, float D);
  template <bool is_paced>
  void find_shortest_paths(const Topology& topology, const Clocks& clocks, Time* T);
  template <bool is_paced>
  void simulate_with_recoveries(const Topology& topology, const Clocks& clocks, Time* T);
  bool next(Event<Time>& event);

  const std::atomic<bool>* stop_;
  float r_nl_;
  Named<Timetable> advertising_;              ///< the campaign, if it changes p
  std::optional<PaceFinder<Time>> paces_;     ///< if it changes q
  std::optional<FaithfulRounding> rounding_;  ///< of fine times, under any campaign
  QueueSize size_;
  EventQueue<Time> queue_;
  std::vector<NodeState> state_;
  std::uint32_t* causes_ = nullptr;
  std::vector<Time> fine_times_;  ///< in place of the clocks' T
};

}  // namespace bassir
