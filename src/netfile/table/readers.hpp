#pragma once

#include "netfile/graph/listing.hpp"
#include "netfile/table/matrix_shape.hpp"
#include "netfile/table/survey.hpp"
#include "netfile/table/table.hpp"

namespace bassir {

void read_edge_list(const Input& input, const Table& table, Listing& listing);
void read_adjacency_list(const Input& input, const Table& table, const Survey& layout,
                         Listing& listing);
void read_matrix(const Input& input, const Table& table, const MatrixShape& shape,
                 Listing& listing);

/// Reads a file of rows and columns as the format that is `known`, or else as the one that its
/// layout shows. Returns that format.
FileFormat read_table(const Input& input, std::optional<FileFormat> known, Listing& listing);

/// Adds the nodes that a table beside the edges lists, and names them as `node_names` says.
void read_node_table(const Input& input, Listing& listing);

}  // namespace bassir
