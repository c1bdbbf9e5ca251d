#pragma once

#include "netfile/listing.hpp"
#include "netfile/table.hpp"

namespace bassir {

void read_edge_list(const Input& input, const Table& table, Listing& listing);
void read_adjacency_list(const Input& input, const Table& table, Listing& listing);
void read_matrix(const Input& input, const Table& table, Listing& listing);
void read_matrix_market(const Input& input, Listing& listing);
void read_graphml(const Input& input, Listing& listing);
void read_gml(const Input& input, Listing& listing);
void read_pajek(const Input& input, Listing& listing);

}  // namespace bassir
