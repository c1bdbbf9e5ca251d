#pragma once

#include "netfile/graph/listing.hpp"

namespace bassir {

void read_matrix_market(const Input& input, Listing& listing);
void read_graphml(const Input& input, Listing& listing);
void read_gml(const Input& input, Listing& listing);
void read_pajek(const Input& input, Listing& listing);
void read_gexf(const Input& input, Listing& listing);
void read_node_link(const Input& input, Listing& listing);

/// The format that the text announces; nothing for an edge list or a matrix, which do not. Throws
/// for formats that are known but not read, lest they pass for an edge list.
std::optional<FileFormat> announced_format(const Input& input);

}  // namespace bassir
