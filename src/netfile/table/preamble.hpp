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

/// Takes the direction from the comments and titles above a line, as in "# Directed, weighted",
/// unless the listing has one. Asks if they speak of it but not plainly.
void read_stated_direction(const Input& input, std::uint64_t line, Listing& listing);

[[noreturn]] void ask_about_direction(const Input& input, std::uint64_t line,
                                      std::string_view speaker);

/// Adds the nodes that KONECT declares, and warns if the file does not have the stated size.
void apply_counts(const Input& input, const Preamble& preamble, Sides sides, Listing& listing);

}  // namespace bassir
