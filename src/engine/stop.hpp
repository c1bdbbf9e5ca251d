#pragma once

#include <atomic>

namespace bassir {

/// Thrown by `Simulator::run` on request.
struct Stopped {};

/// Throws `Stopped` if there is a flag and it is set.
inline void heed(const std::atomic<bool>* stop) {
  if (stop != nullptr && stop->load(std::memory_order_relaxed)) throw Stopped{};
}

}  // namespace bassir
