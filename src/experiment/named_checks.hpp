#pragma once

#include <map>
#include <utility>

#include "experiment/grid.hpp"

namespace bassir {

/// Checks the named values of an experiment against each other, across its grids.
class NamedChecks {
 public:
  /// A label stands for one content. A content that has several runs under the first.
  void claim_labels(const Grid& grid, Notes& notes);
  /// A result holds the definitions cell by cell, so their sum has a limit.
  void count_definitions(const Grid& grid, const Cell& cell);

 private:
  void claim(std::string_view key, const NamedChoice& choice, Notes& notes);

  // By the grid's key.
  std::map<std::pair<std::string_view, std::string>, NamedValue> contents_;
  std::map<std::pair<std::string_view, NamedValue>, std::string> labels_;
  std::uint64_t definition_bytes_ = 0;
};

/// Says where a named value has no effect. A cell with a campaign must have its times.
void note_idle_values(const Grid& grid, const Cell& cell, Notes& notes);

/// Warns if the network's rates table has segments, and no population of the grid is placed by
/// them.
void note_idle_column(const Grid& grid, const NetworkChoice& network, Notes& notes);

}  // namespace bassir
