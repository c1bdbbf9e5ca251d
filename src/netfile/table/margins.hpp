#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "netfile/table/matrix_shape.hpp"

namespace bassir {

/// A row or a column of a matrix.
struct Strip {
  std::string label;        ///< empty if the matrix has none on this side
  std::uint64_t place = 0;  ///< a row's line, or a column's number from 0
  bool unanswered = false;  ///< whether it is NA throughout
};

/// The rows and columns that stand for nodes.
struct MatrixCore {
  std::vector<Strip> rows;
  std::vector<Strip> columns;
};

/// Leaves out the totals and remarks around a matrix, with a warning for each.
MatrixCore find_core(const Input& input, const Table& table, const MatrixShape& shape);

/// Settles the rows and columns whose label the other side lacks: they are nodes, or are left out.
/// Asks unless they stand among the others.
void settle_unmatched(const Input& input, std::uint64_t header_line, MatrixCore& core);

}  // namespace bassir
