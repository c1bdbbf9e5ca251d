#pragma once

#include <atomic>
#include <cstdint>
#include <memory>
#include <mutex>
#include <vector>

#include <span>
#include "network/ensemble.hpp"
#include "network/graph.hpp"

namespace bassir {

/// A way for influence to travel: to a node, along an edge.
struct Arc {
  std::uint32_t to;
  std::uint32_t edge;
};

/// The arcs that leave node i are [first[i], first[i + 1]), in the order of their edges.
struct OutArcs {
  std::vector<std::uint32_t> first;
  std::vector<Arc> arcs;

  std::span<const Arc> from(std::uint32_t i) const {
    return {arcs.data() + first[i], arcs.data() + first[i + 1]};
  }
};

/// Nodes whose clocks, with those of their edges, fit a core's own cache. A multiple of 4.
inline constexpr std::uint32_t tile_nodes = 2048;

/// A graph with what the engines derive from it. Threads may share it.
class Topology {
 public:
  /// The network that `ensemble` has in a block.
  Topology(const Ensemble& ensemble, std::uint32_t block, const std::atomic<bool>* stop = nullptr);

  const Graph& graph() const { return *graph_; }
  /// What the rates divide each node's influence by.
  const std::vector<float>& k() const { return k_; }
  bool connected() const { return connected_; }

  /// Whether most edges have both ends in one tile.
  bool local() const { return local_; }

  /// Built on first use: the sweeps can often do without.
  const OutArcs& out_arcs(const std::atomic<bool>* stop) const;
  /// Those of the reversed graph, so each names the node that it comes from.
  const OutArcs& in_arcs(const std::atomic<bool>* stop) const;
  /// The `node_numbers`, also on first use.
  const std::vector<std::uint32_t>& numbers() const;

 private:
  std::shared_ptr<const Graph> graph_;
  std::vector<float> k_;
  bool connected_;
  bool local_;
  NetworkSpec spec_;
  mutable std::mutex listing_;  ///< guards the rest
  mutable OutArcs out_arcs_, in_arcs_;
  mutable std::vector<std::uint32_t> numbers_;
};

}  // namespace bassir
