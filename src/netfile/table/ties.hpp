#pragma once

#include <string_view>

#include "netfile/graph/listing.hpp"
#include "netfile/table/edge_columns.hpp"

namespace bassir {

/// Whether a cell in the column `tie` says that its row is no edge: it is empty, 0, no or NA.
bool denies_tie(std::string_view cell);

/// Asks if the rows that were listed as edges look like all pairs of nodes, with a column that says
/// which of them are tied.
void check_rows_are_ties(const Input& input, const EdgeColumns& columns, const Listing& listing);

}  // namespace bassir
