#pragma once

#include <atomic>
#include <cstdint>

#include "engine/buffer.hpp"
#include "engine/chain.hpp"
#include "engine/sample_counter.hpp"

namespace bassir {

/// The complete network as a `Chain`: with equal rates, or with rates that thinning suits.
class CompleteEngine {
 public:
  CompleteEngine(InstructionSet set, const std::atomic<bool>* stop) : set_(set), stop_(stop) {}

  /// The memory for `width` replicas at a time.
  static std::uint64_t bytes_for(const Ensemble& ensemble, std::uint32_t width);

  /// Sets the wanted lanes of `counts`, `width` at a time. One by one it may leave some: see
  /// `leave_long_work`.
  void run(const Ensemble& ensemble, const SampleCounter& counter, std::uint32_t width,
           BlockCounts& counts);

 private:
  InstructionSet set_;
  const std::atomic<bool>* stop_;
  Buffer<std::uint32_t> nodes_;
};

}  // namespace bassir
