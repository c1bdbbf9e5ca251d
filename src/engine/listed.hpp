#pragma once

#include <atomic>
#include <cstdint>

#include "engine/events.hpp"
#include "engine/sample_counter.hpp"
#include "engine/sweeps.hpp"

namespace bassir {

/// Runs blocks on a network with listed edges: by sweeps where they pay, else by events.
class ListedEngine {
 public:
  ListedEngine(InstructionSet set, const std::atomic<bool>* stop, bool may_sweep);

  /// The memory for `width` replicas at a time, beside the network's.
  static std::uint64_t bytes_for(const Ensemble& ensemble, std::uint32_t width);

  /// Sets the wanted lanes of `counts`, with no more than `width` at a time.
  void run(const Ensemble& ensemble, const Topology& topology, const SampleCounter& counter,
           std::uint32_t width, BlockCounts& counts);

 private:
  bool try_sweeps(const Ensemble& ensemble, const Topology& topology, Clocks& clocks,
                  std::uint32_t replica, std::uint32_t width);

  InstructionSet set_;
  bool may_sweep_;
  Sweeps sweeps_;
  Events events_;
  Buffer<float> storage_;
  /// Where the sweeps gave up they would again, so they rest for a number of turns.
  Cell given_up_on_;
  int resting_turns_ = 0;
};

}  // namespace bassir
