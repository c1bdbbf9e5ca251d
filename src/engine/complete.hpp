#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <vector>

#include "engine/buffer.hpp"
#include "engine/chain.hpp"
#include "engine/rate_source.hpp"

namespace bassir {

/// The engine for the complete network, which lists no arcs.
class CompleteEngine {
 public:
  CompleteEngine(InstructionSet set, const std::atomic<bool>* stop) : set_(set), stop_(stop) {}

  /// The memory for `width` replicas at a time.
  static std::uint64_t bytes_for(const Ensemble& ensemble, std::uint32_t width);

  /// Sets the wanted lanes of `counts`, `width` at a time. `times` ends with infinity.
  void run(const Ensemble& ensemble, const std::vector<float>& times, std::uint32_t width,
           BlockCounts& counts);

 private:
  void draw_nodes(const Ensemble& ensemble, std::uint32_t replica, std::uint32_t lane,
                  Chain& chain);

  InstructionSet set_;
  const std::atomic<bool>* stop_;
  Buffer<ChainNode> nodes_;
};

}  // namespace bassir
