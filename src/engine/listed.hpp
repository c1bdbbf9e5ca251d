#pragma once

#include <atomic>
#include <cstdint>
#include <variant>

#include "engine/events.hpp"
#include "engine/method.hpp"
#include "engine/sample_counter.hpp"
#include "engine/sweeps.hpp"

namespace bassir {

/// Runs blocks on a network with listed edges: by sweeps where they pay, else by events.
class ListedEngine {
 public:
  ListedEngine(InstructionSet set, const std::atomic<bool>* stop, bool may_sweep);

  /// Whether the sweeps can take the cell, and so a whole block at a time.
  static bool can_sweep(const Ensemble& ensemble, Method method);

  /// The memory for `width` replicas at a time, beside the network's.
  static std::uint64_t bytes_for(const Ensemble& ensemble, Method method, std::uint32_t width);

  /// Sets the wanted lanes of `counts`, with no more than `width` at a time. Where it takes them
  /// one by one, it may leave some: see `leave_long_work`.
  void run(const Ensemble& ensemble, Method method, const Topology& topology,
           const SampleCounter& counter, std::uint32_t width, BlockCounts& counts);

 private:
  bool try_sweeps(const Topology& topology, Clocks& clocks, std::uint32_t replica,
                  std::uint32_t width);

  template <class Time>
  Events<Time>& events_for(const Ensemble& ensemble);

  InstructionSet set_;
  const std::atomic<bool>* stop_;
  bool may_sweep_;
  Cell cell_;  ///< that the rest is for
  Sweeps sweeps_;
  std::variant<std::monostate, Events<float>, Events<FineTime>> events_;
  Buffer<float> storage_;
  /// Where the sweeps gave up they would again, so they rest for this many replicas.
  std::int64_t resting_replicas_ = 0;
};

}  // namespace bassir
