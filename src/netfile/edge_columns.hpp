#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "netfile/header.hpp"

namespace bassir {

/// What the columns of an edge list hold. They count from 0.
struct EdgeColumns {
  std::vector<std::string_view> names;  ///< of each column; empty without a header
  std::size_t width = 0;
  std::size_t source = 0;
  std::size_t target = 1;
  std::optional<std::size_t> weight;  ///< also if the weights are not asked for
  std::optional<std::size_t> type;    ///< Gephi's, with Directed or Undirected

  /// As in "3 ('weight')".
  std::string describe(std::size_t column) const;
};

/// Throws, naming the options that settle it, if the ends may be in other columns.
EdgeColumns find_edge_columns(const Input& input, const Table& table, Top top);

}  // namespace bassir
