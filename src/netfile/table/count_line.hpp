#pragma once

#include <cstdint>

#include "netfile/graph/listing.hpp"
#include "netfile/table/rows.hpp"

namespace bassir {

/// Whether the row is two or three whole numbers, as in "nodes edges" or "rows columns entries".
bool may_be_count_line(const Row& row);

/// Whether the first row counts the nodes and the `rows` after it, which the listing holds. If so,
/// adds the nodes that no edge names. Asks if it may as well be an edge, which takes
/// `fits_as_edge`.
bool take_count_line(const Input& input, const Row& row, std::uint64_t rows, bool fits_as_edge,
                     Listing& listing);

}  // namespace bassir
