#pragma once

#include <cstddef>

#include "netfile/table.hpp"

namespace bassir {

/// Where the entries of an adjacency matrix stand in a table.
struct MatrixShape {
  std::size_t titles = 0;
  bool header = false;      ///< whether the row after the titles names the columns
  bool row_labels = false;  ///< whether the column after the margin names the rows
  std::size_t left = 0;     ///< the first column of entries
  std::size_t columns = 0;
  std::size_t rows = 0;  ///< counted only as far as needed to compare it with `columns`
  std::vector<std::string_view> names;  ///< of the columns; empty without a header
};

MatrixShape find_matrix_shape(const Input& input, const Table& table);

/// Whether the table is an adjacency matrix and not an edge list. Throws if it may be either.
bool is_matrix(const Input& input, const Table& table);

/// The number that an entry stands for: also an empty cell is 0, and TRUE is 1.
std::string_view entry_text(std::string_view cell);

}  // namespace bassir
