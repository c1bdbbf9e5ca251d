#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <vector>

#include "engine/sample_counter.hpp"

namespace bassir {

/// The complete network by Gillespie's direct method, one replica at a time. What happens next is
/// decided by the rates alone, in double precision, so they may be any distance apart.
class DirectEngine {
 public:
  DirectEngine(InstructionSet set, const std::atomic<bool>* stop) : variates_(set), stop_(stop) {}

  static std::uint64_t bytes_for(const Ensemble& ensemble);

  /// Sets the wanted lanes of `counts`, or some: see `leave_long_work`.
  void run(const Ensemble& ensemble, BlockCounts& counts);

 private:
  /// By cause of an event: the sums of p_j and q_j over susceptible nodes, and of r_j and 1 over
  /// contagious ones.
  using Sums = std::array<double, 4>;

  void draw_rates(const Ensemble& ensemble, std::uint32_t replica);
  void simulate_replica(const Ensemble& ensemble, std::uint32_t lane, BlockCounts& counts);
  void change_a_node(std::size_t cause, double fraction);
  void add_up(std::size_t parent);

  Variates variates_;
  const std::atomic<bool>* stop_;
  /// Entry n is the sum of 2n and 2n + 1, and node j is entry M + j. Empty if rates are equal.
  /// Sums are never subtracted from, which would lose a small rate beside a large one.
  std::vector<Sums> tree_;
  std::vector<float> r_;
};

}  // namespace bassir
