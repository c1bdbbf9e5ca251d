#pragma once

#include <map>
#include <memory>
#include <mutex>

#include "engine/topology.hpp"

namespace bassir {

/// Lets threads share the networks that are not redrawn. A network lives while somebody uses it.
class GraphCache {
 public:
  std::shared_ptr<const Topology> get(const Ensemble& ensemble, const std::atomic<bool>* stop);

 private:
  struct Entry;

  std::mutex mutex_;
  std::map<Ensemble, std::weak_ptr<Entry>, ByNetwork> entries_;
};

}  // namespace bassir
