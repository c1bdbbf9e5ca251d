#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "netfile/graph/listing.hpp"

namespace bassir {

/// The graph that a listing stands for, in a form that does not depend on how it was listed.
struct Canonical {
  Graph graph;
  std::vector<std::uint32_t> labels;  ///< for each node, its place in the listing's labels
  float weight = 1;                   ///< of every edge, where the graph has no weights
  std::string summary;
  bool is_partly_mirrored = false;  ///< undirected, with only some edges listed both ways
};

/// As in "34 nodes, 78 edges".
std::string describe_size(const Graph& graph);

/// Uses up the listing's edges.
Canonical make_canonical(const Input& input, Listing& listing);

}  // namespace bassir
