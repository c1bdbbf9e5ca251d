#pragma once

#include <map>
#include <memory>
#include <mutex>
#include <string>
#include <tuple>

#include "engine/topology.hpp"

namespace bassir {

/// Equal for two ensembles only if they run on the same networks, with the same random numbers.
using NetworkKey = std::tuple<std::string, std::shared_ptr<const GivenNetwork>, std::uint32_t, bool,
                              std::uint64_t, Sampling, bool, Influence>;

inline NetworkKey network_key(const Ensemble& ensemble) {
  const Cell& cell = ensemble.cell;
  return {cell.network,  ensemble.network.given, cell.M,        cell.network_redrawn, ensemble.seed,
          cell.sampling, cell.rates_redrawn,     cell.influence};
}

/// Lets threads share the networks that are not redrawn. A network lives while somebody uses it.
class GraphCache {
 public:
  std::shared_ptr<const Topology> get(const Ensemble& ensemble, const std::atomic<bool>* stop);

 private:
  struct Entry;

  std::mutex mutex_;
  std::map<NetworkKey, std::weak_ptr<Entry>> entries_;
};

}  // namespace bassir
