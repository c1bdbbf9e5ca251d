#pragma once

#include <string>
#include <vector>

#include "network/ensemble.hpp"

namespace bassir {

/// What is told of a network's nodes beside their results, in the order of their numbers.
struct NodeTable {
  std::vector<std::string> labels;  ///< empty where nodes go by their numbers
  std::vector<float> k;             ///< the nodes that influence each, or the sum of their weights
  /// Places on a map: both on a 2D lattice, x alone on a ring or a line, and else neither.
  std::vector<float> x, y;

  std::string label(std::size_t node) const {
    return labels.empty() ? std::to_string(node) : labels[node];
  }
};

/// Of a network that is redrawn, `k` is that of the first draw.
NodeTable node_table_of(const Ensemble& ensemble, const std::atomic<bool>* stop);

/// Empty if it has none.
std::vector<std::string_view> label_views(const GivenNetwork& network);
std::vector<std::string> labels_of(const GivenNetwork& network);

/// Why a key that is about single nodes is refused.
inline constexpr std::string_view nodes_are_redrawn =
    "the network is drawn afresh for each 16 replicas, so its nodes have no identity; set "
    "`resample: {network: false}` to keep one draw";

}  // namespace bassir
