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

  /// Thinning is slow if the largest rate is far above the rest. The choice is part of the stream.
  static bool suits(const Ensemble& ensemble);

  /// The memory for `width` replicas at a time.
  static std::uint64_t bytes_for(const Ensemble& ensemble, std::uint32_t width);

  /// Sets the wanted lanes of `counts`, `width` at a time.
  void run(const Ensemble& ensemble, const SampleCounter& counter, std::uint32_t width,
           BlockCounts& counts);

 private:
  InstructionSet set_;
  const std::atomic<bool>* stop_;
  Buffer<std::uint32_t> nodes_;
};

}  // namespace bassir
