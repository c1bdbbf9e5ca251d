#pragma once

#include <cstddef>

#include "netfile/table/table.hpp"

namespace bassir {

/// What stands above the edges of an edge list.
struct Top {
  std::size_t titles = 0;  ///< rows of the table
  bool header = false;     ///< whether the row after them is one
};

/// Throws, naming the option that settles it, if the first row may be a header or an edge.
Top find_top(const Input& input, const Table& table);

}  // namespace bassir
