#pragma once

#include <atomic>
#include <cstdint>

#include <optional>
#include "engine/clocks.hpp"
#include "engine/live_arcs.hpp"

namespace bassir {

/// How freely arcs fire in the most favourable of some cells.
class Looseness {
 public:
  explicit Looseness(const Ensemble& ensemble);
  void widen(const Looseness& other);

  /// That may fire in one replica. An estimate on the high side, which does not grow with the
  /// degree.
  double arcs_into_a_node() const;
  /// Of those, the ones that stay listed as adoption times fall.
  double live_arcs_into_a_node() const;

 private:
  // The mean rates of the clocks that a recommendation must beat, over the largest q.
  double recovery_;
  double advertising_;
  double horizon_;
};

/// The solver for networks with many links, for a whole block. Few arcs can fire there, so it lists
/// those and finds the shortest paths along them alone. It gives the bits of `Sweeps`.
class Shortlist {
 public:
  Shortlist(InstructionSet set, const std::atomic<bool>* stop)
      : sieve_(set), live_arcs_(set), variates_(set), stop_(stop) {}

  /// Whether 32 bits can number its slots and arcs.
  static bool fits(const Ensemble& ensemble);
  /// Whether so many arcs may fire that a cell alone does better without `store`.
  static bool streams(const Ensemble& ensemble);

  /// Beside the nodes' clocks.
  static std::uint64_t bytes_for(std::uint32_t M, Looseness looseness, bool is_stored);

  /// Starts a list, which may take `spare_bytes` more than was foreseen. It will serve each cell
  /// whose nodes' clocks are then admitted.
  void start(const Graph& graph, const Stream& of_edges, Looseness looseness,
             std::uint64_t spare_bytes);
  void admit(const ClockArrays& clocks, double q);
  /// Keeps the arcs that may fire in any of them. False if they do not fit.
  bool store();

  /// Leaves a cell's adoption times in T. False, with T unfinished, where events would be quicker.
  /// Without `store`, the list is made for this cell as its times fall, which keeps it shorter.
  bool solve(const ClockArrays& clocks);

 private:
  static constexpr std::uint64_t bytes_per_live_arc = sizeof(LiveArc) + 2 * sizeof(std::uint32_t);
  static constexpr std::uint64_t bytes_per_stored_arc =
      bytes_per_live_arc + 3 * sizeof(std::uint32_t);

  template <class Try>
  bool in_growing_room(bool is_stored, const Try& attempt);
  void choose_sieve();
  std::uint32_t sift(std::uint32_t first_edge, LaneArcs out, const ClockArrays* clocks = nullptr);
  bool stream(const ClockArrays& clocks);
  void prune(float* T);
  std::uint32_t link_streamed(float* T);
  template <bool wait_has_lanes>
  std::uint32_t link_stored(const ClockArrays& clocks);
  bool follow_changes(float* T, std::uint32_t waiting);

  Sieve sieve_;
  LiveArcs live_arcs_;
  Variates variates_;
  const std::atomic<bool>* stop_;
  const Graph* graph_ = nullptr;
  Stream stream_;
  std::optional<Looseness> looseness_;
  std::uint64_t spare_bytes_ = 0;
  float unit_ = 0;  ///< q of the last cell that was admitted

  /// By slot: `Reach::limits` while the list is made, and then the last live arc out of it.
  Buffer<std::uint32_t> by_slot_;
  Buffer<float> least_wait_;
  std::optional<NarrowReach> narrow_;
  std::vector<std::uint16_t> spells_;

  std::optional<std::uint32_t> stored_arcs_;
  std::uint32_t stored_room_ = 0;
  Buffer<std::uint32_t> from_, to_;
  Buffer<float> E_;

  std::uint32_t live_end_ = 0;
  std::uint32_t live_room_ = 0;
  /// Number 0 stands for none. `next` is the last one before it out of the same slot.
  Buffer<LiveArc> live_;
  Buffer<std::uint32_t> waiting_, next_waiting_;  ///< live arcs to relax
};

}  // namespace bassir
