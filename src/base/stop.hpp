#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <vector>

#include "bassir/error.hpp"

namespace bassir {

/// Throws `Stopped` if there is a flag and it is set.
inline void throw_if_stopped(const std::atomic<bool>* stop) {
  if (stop != nullptr && stop->load(std::memory_order_relaxed)) throw Stopped{};
}

/// Calls `visit(first, end)` on stretches of [0, count), each short enough for a prompt stop.
template <class Visit>
void each_stretch(std::size_t count, const std::atomic<bool>* stop, const Visit& visit) {
  constexpr std::size_t stretch = std::size_t{1} << 18U;
  for (std::size_t first = 0; first < count; first += stretch) {
    throw_if_stopped(stop);
    visit(first, std::min(count, first + stretch));
  }
}

/// Calls `visit(i)` for each i below `count`.
template <class Visit>
void each_index(std::size_t count, const std::atomic<bool>* stop, const Visit& visit) {
  each_stretch(count, stop, [&](std::size_t first, std::size_t end) {
    for (std::size_t i = first; i < end; ++i) visit(i);
  });
}

/// A vector of zeros. Merely touching some gigabytes takes seconds.
template <class T>
std::vector<T> zeros(std::size_t count, const std::atomic<bool>* stop) {
  std::vector<T> values;
  values.reserve(count);
  each_stretch(count, stop, [&](std::size_t, std::size_t end) { values.resize(end); });
  return values;
}

/// Empties a vector and gives it room for `count` values. The room is touched, so that a shortage
/// of memory shows at the start of a run, and not in some unlucky replica.
template <class T>
void clear_with_room(std::vector<T>& values, std::size_t count, const std::atomic<bool>* stop) {
  if (values.capacity() < count) {
    values = std::vector<T>();
    values = zeros<T>(count, stop);
  }
  values.clear();
}

}  // namespace bassir
