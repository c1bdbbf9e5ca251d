#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "netfile/graph/listing.hpp"

namespace bassir {

struct Simplified {
  Graph graph;
  std::string_view why_direction;  ///< as in "as the file declares"
  std::uint64_t loops = 0;
  std::uint64_t repeats = 0;
  std::uint64_t mirrors = 0;  ///< undirected edges that were listed in both directions
  std::uint64_t zeros = 0;    ///< edges of weight zero
};

/// Settles the direction and leaves each edge once. Node j gets the label `order[j]`. Uses up the
/// listing's edges.
Simplified simplify(const Input& input, Listing& listing, const std::vector<std::uint32_t>& order);

}  // namespace bassir
