#pragma once

#include <cstdint>
#include <optional>

#include "netfile/graph/listing.hpp"

namespace bassir {

/// What the comments at the top of a file from SNAP or KONECT say.
struct Preamble {
  Declared declared = Declared::nothing;
  bool konect = false;
  bool bipartite = false;
  std::uint64_t counts_line = 0;  ///< 0 if it gives no counts
  std::uint64_t edges = 0;
  std::uint64_t nodes = 0;
  std::uint64_t right_nodes = 0;  ///< of a bipartite network
};

Preamble read_preamble(const Input& input);

/// What other comments at the top say, such as "# Directed, weighted". Asks if they speak of
/// direction but not plainly, unless `directed` is set.
std::optional<Declared> direction_in_comments(const Input& input);

/// Adds the nodes that KONECT declares, and warns if the file does not have the stated size.
void apply_counts(const Input& input, const Preamble& preamble, Sides sides, Listing& listing);

}  // namespace bassir
