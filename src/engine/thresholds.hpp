#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <vector>

#include "engine/event_queue.hpp"
#include "engine/sample_counter.hpp"

namespace bassir {

/// The complete network under any spread of rates, one replica at a time, by Sellke's construction.
///
/// All nodes feel the same exposure, the integral of i / k. Node j adopts when that passes its own
/// Exp(q_j) threshold, or when X_j comes. With r_nl, the integral of rho / k ends its contagion
/// likewise.
class ThresholdEngine {
 public:
  ThresholdEngine(InstructionSet set, const std::atomic<bool>* stop)
      : variates_(set), stop_(stop) {}

  static std::uint64_t bytes_for(const Ensemble& ensemble);

  /// Sets the wanted lanes of `counts`, or some: see `leave_long_work`.
  void run(const Ensemble& ensemble, const SampleCounter& counter, BlockCounts& counts);

 private:
  /// A quantity that rises, and the events that wait for it to reach them.
  struct Level {
    EventQueue<float> waiting;
    double value = 0;
    double speed = 0;
    float limit = 0;  ///< not reached before the horizon

    void start(QueueSize size, float new_limit, const std::atomic<bool>* stop);
    void await(double distance, std::uint32_t node, std::uint32_t cause);
    double time_to_next();
  };

  void draw(const Ensemble& ensemble, std::uint32_t replica, float horizon);
  void simulate_replica(const Cell& cell);

  Variates variates_;
  const std::atomic<bool>* stop_;
  std::array<QueueSize, 3> sizes_;  ///< for the next three
  Level time_;
  Level contagious_exposure_;
  Level recovered_exposure_;
  Buffer<float> T_;
  Buffer<float> D_;
  Buffer<float> V_;  ///< thresholds for the exposure to the recovered
  std::vector<NodeState> state_;
};

}  // namespace bassir
