#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "netfile/table/table.hpp"

namespace bassir {

/// Where the entries of an adjacency matrix stand in a table.
struct MatrixShape {
  std::size_t titles = 0;
  bool header = false;                      ///< whether the row after the titles names the columns
  std::optional<std::size_t> label_column;  ///< that names the rows
  std::vector<std::size_t> columns;         ///< that hold entries, or totals or remarks
  std::vector<std::string_view> names;      ///< of those columns; empty without a header
  std::size_t end = 0;                      ///< the cells of a row
  std::size_t rows = 0;  ///< counted only as far as needed to compare it with the columns
};

/// The shape of a matrix whose header repeats the labels of most rows, whatever else it has.
std::optional<MatrixShape> find_labelled_matrix(const Input& input, const Table& table);

/// The shape of any other table that is taken for a matrix.
MatrixShape find_matrix_shape(const Input& input, const Table& table);

/// Whether the table is an adjacency matrix and not an edge list. Asks if it may be either.
bool is_matrix(const Input& input, const Table& table);

}  // namespace bassir
