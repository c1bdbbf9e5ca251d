#include "engine/graph_cache.hpp"

namespace bassir {

/// Has its own lock, so that building one network holds up only those who wait for it.
struct GraphCache::Entry {
  std::mutex building;
  std::unique_ptr<const Topology> topology;
};

std::shared_ptr<const Topology> GraphCache::get(const Ensemble& ensemble,
                                                const std::atomic<bool>* stop) {
  std::shared_ptr<Entry> entry;
  {
    const std::lock_guard lock(mutex_);
    std::erase_if(entries_, [](const auto& item) { return item.second.expired(); });
    auto& known = entries_[ensemble];
    entry = known.lock();
    if (!entry) known = entry = std::make_shared<Entry>();
  }
  const std::lock_guard lock(entry->building);
  if (!entry->topology) entry->topology = std::make_unique<Topology>(ensemble, 0, stop);
  return {entry, entry->topology.get()};
}

}  // namespace bassir
