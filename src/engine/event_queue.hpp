#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <functional>
#include <limits>
#include <vector>

namespace bassir {

/// Causes of an event, beside the number of the edge that a recommendation takes.
inline constexpr std::uint32_t by_advertising = std::numeric_limits<std::uint32_t>::max();
inline constexpr std::uint32_t by_recovery = by_advertising - 1;

enum class NodeState : std::uint8_t { susceptible, contagious, recovered };

struct Event {
  float time;
  std::uint32_t node;
  std::uint32_t cause;
};

/// Hands out events in order of time. None may be added before the last one taken.
///
/// Future events wait unsorted in buckets by the leading bits of their time, which suits any time
/// scale. Only the bucket that is due is sorted, and what joins it later goes to a small heap.
class EventQueue {
 public:
  /// Up to 1.5 slots and 4 buckets.
  static constexpr std::uint64_t bytes_per_expected_event = 40;

  /// Empties the queue, for about `expected` events before `horizon`.
  void reset(std::uint32_t expected, float horizon);

  void push(Event event) {
    const std::uint32_t bucket = bucket_of(event.time);
    const std::uint32_t slot = store(event);
    if (bucket < next_bucket_) {
      joined_.push_back(key_of(slot));
      std::push_heap(joined_.begin(), joined_.end(), std::greater<>());
    } else {
      slots_[slot].next = heads_[bucket];
      heads_[bucket] = slot;
    }
  }

  /// The time of the next event; infinite if none is left.
  float next_time() {
    if (!has_next()) return std::numeric_limits<float>::infinity();
    const std::uint64_t key = joined_is_next() ? joined_.front() : due_.back();
    return std::bit_cast<float>(static_cast<std::uint32_t>(key >> 32U));
  }

  /// False once none is left.
  bool pop(Event& event) {
    if (!has_next()) return false;
    auto* source = &due_;
    if (joined_is_next()) {
      std::pop_heap(joined_.begin(), joined_.end(), std::greater<>());
      source = &joined_;
    }
    const auto slot = static_cast<std::uint32_t>(source->back());
    source->pop_back();
    event = slots_[slot].event;
    slots_[slot].next = free_;
    free_ = slot;
    return true;
  }

 private:
  static constexpr std::uint32_t none = std::numeric_limits<std::uint32_t>::max();

  struct Slot {
    Event event;
    std::uint32_t next;  ///< in its bucket, or among the free slots
  };

  // Positive floats are ordered as their bits are.
  std::uint32_t bucket_of(float time) const {
    return (std::max(std::bit_cast<std::uint32_t>(time), earliest_bits_) - earliest_bits_) >>
           shift_;
  }

  std::uint64_t key_of(std::uint32_t slot) const {
    return std::uint64_t{std::bit_cast<std::uint32_t>(slots_[slot].event.time)} << 32U | slot;
  }

  std::uint32_t store(Event event) {
    if (free_ == none) {
      slots_.push_back({event, none});
      return static_cast<std::uint32_t>(slots_.size() - 1);
    }
    const std::uint32_t slot = free_;
    free_ = slots_[slot].next;
    slots_[slot].event = event;
    return slot;
  }

  bool has_next() { return !due_.empty() || !joined_.empty() || open_next_bucket(); }

  bool joined_is_next() const {
    return !joined_.empty() && (due_.empty() || joined_.front() < due_.back());
  }

  bool open_next_bucket();

  std::vector<Slot> slots_;
  std::vector<std::uint32_t> heads_;
  std::vector<std::uint64_t> due_;     ///< latest first
  std::vector<std::uint64_t> joined_;  ///< a heap
  std::uint32_t free_ = none;
  std::uint32_t next_bucket_ = 0;
  std::uint32_t earliest_bits_ = 0;
  std::uint32_t shift_ = 0;
};

}  // namespace bassir
