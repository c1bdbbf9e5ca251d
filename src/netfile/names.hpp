#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

// What names mean in a file, so that they can mean the same in a table that is in memory.
namespace bassir {

/// The places of the columns that a header names beyond doubt.
struct NamedColumns {
  std::optional<std::pair<std::size_t, std::size_t>> ends;  ///< of a table of edges
  std::optional<std::size_t> weight;                        ///< likewise
  std::optional<std::size_t> node;                          ///< of a rates table
};

NamedColumns named_columns(const std::vector<std::string_view>& header);

/// Equal for ids that name the same node, such as 1 and 1.0.
std::string node_identity(std::string_view id);

}  // namespace bassir
