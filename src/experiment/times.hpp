#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "experiment/field.hpp"
#include "experiment/notes.hpp"
#include "model/cell.hpp"

namespace bassir {

/// The `time` key: one list of times for all cells, or an end for each.
class SampleTimes {
 public:
  SampleTimes(const std::optional<Field>& field, Notes& notes);

  std::uint64_t count() const { return count_; }
  bool are_automatic() const { return fixed_.empty(); }
  const std::string& spelled() const { return spelled_; }

  /// Blames `grid` where the rates give no default end.
  const std::vector<double>& of(const Cell& cell, const Field& grid);
  /// Throws where `of` would, and is far quicker.
  void check(const Cell& cell, const Field& grid);

 private:
  void read_list(const Field& field, Notes& notes);
  void read_span(const Field& field);

  std::uint64_t count_ = 201;
  std::string spelled_;
  std::vector<double> fixed_;  ///< empty where each cell has its own end
  std::map<std::pair<Rates, NamedValue>, double> ends_;
  std::map<double, std::vector<double>> by_end_;
};

}  // namespace bassir
