#pragma once

#include "netfile/graph/listing.hpp"
#include "netfile/table/edge_columns.hpp"

// A table is read in silence only if it says what it is, and if its graph looks like a network.
namespace bassir {

/// Says how the table was read, shows its first edges, and names the options that confirm them.
void warn_of_guess(const Input& input, const Listing& listing, std::string_view reading,
                   const FileOptions& confirming);

/// Warns of ends that were guessed, and of a graph that looks like a misreading.
void judge_edge_list(const Input& input, const EdgeColumns& columns, bool has_two_sets,
                     Listing& listing);

}  // namespace bassir
