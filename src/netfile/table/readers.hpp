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

}  // namespace bassir
