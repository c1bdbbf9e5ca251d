#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "netfile/table/header.hpp"
#include "netfile/table/sample.hpp"

namespace bassir {

/// What the columns of an edge list hold. They count from 0.
struct EdgeColumns {
  std::vector<std::string_view> names;  ///< of each column; empty without a header
  std::size_t width = 0;
  std::size_t source = 0;
  std::size_t target = 1;
  bool is_guess = false;                ///< whether nothing names those two as the ends
  std::optional<std::size_t> weight;    ///< also if the weights are not asked for
  std::optional<std::size_t> type;      ///< that says Directed or Undirected, as Gephi's does
  std::optional<std::size_t> directed;  ///< that says so with true or false
  std::optional<std::size_t> tie;
  std::optional<Sample> sample;  ///< if there are more than two columns

  /// As in "3 ('weight')".
  std::string describe(std::size_t column) const;
};

/// Asks if the ends may be in other columns.
EdgeColumns find_edge_columns(const Input& input, const Table& table, Top top);

}  // namespace bassir
