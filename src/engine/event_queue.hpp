#pragma once

#include <algorithm>
#include <atomic>
#include <bit>
#include <cstdint>
#include <functional>
#include <limits>
#include <vector>

#include "base/stop.hpp"
#include "engine/fine_time.hpp"

namespace bassir {

/// Causes of an event, beside the number of the edge that a recommendation takes.
inline constexpr std::uint32_t by_advertising = std::numeric_limits<std::uint32_t>::max();
inline constexpr std::uint32_t by_recovery = by_advertising - 1;

enum class NodeState : std::uint8_t { susceptible, contagious, recovered };

template <class Time>
struct Event {
  Time time;
  std::uint32_t node;
  std::uint32_t cause;

  auto operator<=>(const Event&) const = default;
};

/// The size of a queue, which affects only its speed and memory.
struct QueueSize {
  std::uint32_t nodes = 0;
  std::uint64_t backlog = 0;  ///< events that wait at one time; the queue grows if there are more
};

/// Hands out events in order of time. None may be added before the last one taken.
template <class Time>
class EventQueue;

/// Future events wait unsorted in buckets by the leading bits of their time, which suits any time
/// scale. Only the bucket that is due is ordered, as a heap. Ties go by slot, so the way that slots
/// are handed out is part of the stream.
template <>
class EventQueue<float> {
 public:
  static std::uint64_t bytes_for(QueueSize size);

  /// Empties the queue, for events before `horizon`.
  void reset(QueueSize size, float horizon, const std::atomic<bool>* stop);

  void push(Event<float> event) {
    const std::uint32_t bucket = bucket_of(event.time);
    const std::uint32_t slot = store(event);
    if (bucket < next_bucket_) {
      make_due(slot);
    } else {
      slots_[slot].next = heads_[bucket];
      heads_[bucket] = slot;
    }
  }

  /// The time of the next event; infinite if none is left.
  float next_time() {
    if (!has_next()) return std::numeric_limits<float>::infinity();
    return std::bit_cast<float>(static_cast<std::uint32_t>(due_.front() >> 32U));
  }

  /// False once none is left.
  bool pop(Event<float>& event) {
    if (!has_next()) return false;
    const auto slot = static_cast<std::uint32_t>(due_.front());
    std::pop_heap(due_.begin(), due_.end(), std::greater<>());
    due_.pop_back();
    event = slots_[slot].event;
    slots_[slot].next = free_;
    free_ = slot;
    return true;
  }

 private:
  static constexpr std::uint32_t none = std::numeric_limits<std::uint32_t>::max();

  struct Slot {
    Event<float> event;
    std::uint32_t next;  ///< in its bucket, or among the free slots
  };

  // Positive floats are ordered as their bits are.
  std::uint32_t bucket_of(float time) const {
    return (std::max(std::bit_cast<std::uint32_t>(time), earliest_bits_) - earliest_bits_) >>
           shift_;
  }

  void make_due(std::uint32_t slot) {
    due_.push_back(std::uint64_t{std::bit_cast<std::uint32_t>(slots_[slot].event.time)} << 32U |
                   slot);
    std::push_heap(due_.begin(), due_.end(), std::greater<>());
  }

  std::uint32_t store(Event<float> event) {
    if (free_ == none) {
      slots_.push_back({event, none});
      return static_cast<std::uint32_t>(slots_.size() - 1);
    }
    const std::uint32_t slot = free_;
    free_ = slots_[slot].next;
    slots_[slot].event = event;
    return slot;
  }

  bool has_next() { return !due_.empty() || open_next_bucket(); }

  bool open_next_bucket();

  std::vector<Slot> slots_;
  std::vector<std::uint32_t> heads_;
  std::vector<std::uint64_t> due_;  ///< time and slot
  std::uint32_t free_ = none;
  std::uint32_t next_bucket_ = 0;
  std::uint32_t earliest_bits_ = 0;
  std::uint32_t shift_ = 0;
  const std::atomic<bool>* stop_ = nullptr;
};

/// A plain heap, since buckets cannot part events that are so close.
template <>
class EventQueue<FineTime> {
 public:
  static std::uint64_t bytes_for(QueueSize size) { return size.backlog * sizeof(Event<FineTime>); }

  void reset(QueueSize size, float /*horizon*/, const std::atomic<bool>* stop) {
    clear_with_room(heap_, size.backlog, stop);
  }

  void push(Event<FineTime> event) {
    heap_.push_back(event);
    std::push_heap(heap_.begin(), heap_.end(), std::greater<>());
  }

  bool pop(Event<FineTime>& event) {
    if (heap_.empty()) return false;
    event = heap_.front();
    std::pop_heap(heap_.begin(), heap_.end(), std::greater<>());
    heap_.pop_back();
    return true;
  }

 private:
  std::vector<Event<FineTime>> heap_;
};

}  // namespace bassir
