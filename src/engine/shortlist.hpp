#pragma once

#include <atomic>
#include <cstdint>

#include "engine/clocks.hpp"
#include "engine/sieve.hpp"

namespace bassir {

/// How freely arcs fire in the most favourable of some cells.
class Looseness {
 public:
  explicit Looseness(const Ensemble& ensemble);
  void widen(const Looseness& other);

  /// That may fire in one replica. An estimate on the high side, which does not grow with the
  /// degree.
  double arcs_into_a_node() const;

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
      : sieve_(set), variates_(set), stop_(stop) {}

  /// Whether 32 bits can number its slots and arcs.
  static bool fits(const Ensemble& ensemble);
  /// Beside the nodes' clocks.
  static std::uint64_t bytes_for(std::uint32_t M, Looseness looseness);

  /// Starts a list. It will serve each cell whose nodes' clocks are then admitted.
  void start(std::uint32_t M);
  void admit(const ClockArrays& clocks, double q);
  /// Makes the list from the edges' stream. False if it is far longer than was foreseen, or takes
  /// more than `spare_bytes` beyond `bytes_for`.
  bool draw(const Graph& graph, const Stream& stream, Looseness looseness,
            std::uint64_t spare_bytes);

  /// Leaves a cell's adoption times in T. False, with T unfinished, where events would be quicker.
  bool solve(const ClockArrays& clocks);

 private:
  /// An arc that fires in this cell. Number 0 stands for none.
  struct Live {
    std::uint32_t from;
    std::uint32_t to;
    float W;
    std::uint32_t next;  ///< the last one before it out of the same slot
  };

  static constexpr std::uint64_t bytes_per_arc = 5 * sizeof(std::uint32_t) + sizeof(Live);

  bool sift_all(const Graph& graph, const Stream& stream);
  template <bool wait_has_lanes>
  std::uint32_t list_live_arcs(const ClockArrays& clocks);
  bool follow_changes(float* T, std::uint32_t waiting);

  Sieve sieve_;
  Variates variates_;
  const std::atomic<bool>* stop_;
  std::uint32_t M_ = 0;
  std::uint32_t capacity_ = 0;
  std::uint32_t listed_ = 0;
  /// By slot: `Reach::limits` while the list is made, and then the last live arc out of it.
  Buffer<std::uint32_t> by_slot_;
  Buffer<float> least_wait_;
  Buffer<std::uint32_t> from_, to_;
  Buffer<float> E_;
  Buffer<Live> live_;
  Buffer<std::uint32_t> waiting_, next_waiting_;  ///< live arcs to relax
};

}  // namespace bassir
