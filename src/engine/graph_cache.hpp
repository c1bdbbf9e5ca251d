#pragma once

#include <map>
#include <memory>
#include <mutex>
#include <string>
#include <tuple>

#include "engine/topology.hpp"

namespace bassir {

/// Lets threads share the networks that are not redrawn. A network lives while somebody uses it.
class GraphCache {
 public:
  std::shared_ptr<const Topology> get(const Ensemble& ensemble);

 private:
  using Key = std::tuple<std::string, std::uint32_t, std::uint64_t>;
  struct Entry;

  std::mutex mutex_;
  std::map<Key, std::weak_ptr<Entry>> entries_;
};

}  // namespace bassir
