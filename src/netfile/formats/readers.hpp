#pragma once

#include "netfile/graph/listing.hpp"

namespace bassir {

void read_matrix_market(const Input& input, Listing& listing);
void read_graphml(const Input& input, Listing& listing);
void read_gml(const Input& input, Listing& listing);
void read_pajek(const Input& input, Listing& listing);
void read_gexf(const Input& input, Listing& listing);
void read_node_link(const Input& input, Listing& listing);

}  // namespace bassir
