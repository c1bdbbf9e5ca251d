#include "engine/event_queue.hpp"

namespace bassir {
namespace {

/// The buckets span the 16 octaves before the horizon; all that is earlier shares the first.
constexpr std::uint32_t span_bits = 23 + 4;

std::uint32_t bucket_bits(std::uint32_t nodes) {
  return std::min(static_cast<std::uint32_t>(std::bit_width(nodes)) + 1, span_bits - 2);
}

}  // namespace

std::uint64_t EventQueue<float>::bytes_for(QueueSize size) {
  return size.backlog * (sizeof(Slot) + sizeof(std::uint64_t)) +
         (sizeof(std::uint32_t) << bucket_bits(size.nodes));
}

void EventQueue<float>::reset(QueueSize size, float horizon, const std::atomic<bool>* stop) {
  earliest_bits_ = std::bit_cast<std::uint32_t>(horizon) - (1U << span_bits);
  shift_ = span_bits - bucket_bits(size.nodes);
  heads_.assign(std::size_t{1} << bucket_bits(size.nodes), none);
  clear_with_room(slots_, size.backlog, stop);
  clear_with_room(due_, size.backlog, stop);
  free_ = none;
  next_bucket_ = 0;
  stop_ = stop;
}

bool EventQueue<float>::open_next_bucket() {
  const auto filled = std::find_if(heads_.begin() + next_bucket_, heads_.end(),
                                   [](std::uint32_t head) { return head != none; });
  if (filled == heads_.end()) {
    next_bucket_ = static_cast<std::uint32_t>(heads_.size());
    return false;
  }
  next_bucket_ = static_cast<std::uint32_t>(filled - heads_.begin()) + 1;
  for (std::uint32_t slot = *filled; slot != none; slot = slots_[slot].next) {
    throw_if_stopped(stop_);
    make_due(slot);
  }
  return true;
}

}  // namespace bassir
