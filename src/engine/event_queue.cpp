#include "engine/event_queue.hpp"

namespace bassir {

void EventQueue::reset(std::uint32_t expected, float horizon) {
  // The buckets span the 16 octaves before the horizon; all that is earlier shares the first.
  constexpr std::uint32_t span_bits = 23 + 4;
  const auto bucket_bits =
      std::min(static_cast<std::uint32_t>(std::bit_width(expected)) + 1, span_bits - 2);
  earliest_bits_ = std::bit_cast<std::uint32_t>(horizon) - (1U << span_bits);
  shift_ = span_bits - bucket_bits;
  heads_.assign(std::size_t{1} << bucket_bits, none);
  slots_.clear();
  slots_.reserve(expected + std::size_t{expected} / 2);
  due_.clear();
  joined_.clear();
  free_ = none;
  next_bucket_ = 0;
}

bool EventQueue::open_next_bucket() {
  const auto filled = std::find_if(heads_.begin() + next_bucket_, heads_.end(),
                                   [](std::uint32_t head) { return head != none; });
  if (filled == heads_.end()) {
    next_bucket_ = static_cast<std::uint32_t>(heads_.size());
    return false;
  }
  next_bucket_ = static_cast<std::uint32_t>(filled - heads_.begin()) + 1;
  for (std::uint32_t slot = *filled; slot != none; slot = slots_[slot].next) {
    due_.push_back(key_of(slot));
  }
  if (due_.size() > 1) std::sort(due_.begin(), due_.end(), std::greater<>());
  return true;
}

}  // namespace bassir
