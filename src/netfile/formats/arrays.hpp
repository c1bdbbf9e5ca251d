#pragma once

#include <atomic>
#include <optional>
#include <string>
#include <vector>

#include "netfile/graph/listing.hpp"

namespace bassir {

/// A graph that a program hands over. It stands for the Pajek file that `as_pajek` makes of it: it
/// has that file's checksum, and gives its graph and its messages, line for line.
struct GraphArrays {
  std::vector<std::string> labels;  ///< as they may stand between quotes
  std::vector<Edge> edges;
  std::vector<std::optional<double>> weights;  ///< for each edge, or empty
  bool directed = false;
};

std::string as_pajek(const GraphArrays& graph, const std::atomic<bool>* stop);

void read_arrays(const Input& input, const GraphArrays& graph, Listing& listing);

}  // namespace bassir
