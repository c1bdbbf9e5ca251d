#pragma once

#include "netfile/graph/listing.hpp"

namespace bassir {

/// Adds the nodes that a table beside the edges lists, and names them as `node_names` says.
void read_node_table(const Input& input, Listing& listing);

}  // namespace bassir
