#pragma once

#include <algorithm>
#include <functional>

#include "base/error.hpp"
#include "model/parameters.hpp"

namespace bassir {

inline void check_times(std::string_view name, const std::vector<double>& times) {
  for (const double time : times) require_within(scales, "a time", time);
  if (times.empty() ||
      std::adjacent_find(times.begin(), times.end(), std::greater_equal<>()) != times.end()) {
    throw InputError(std::string(name) + ": expected one or more, increasing");
  }
}

/// A cell with no network yet. Throws `InputError` on a value that no experiment could hold.
inline Cell checked_cell(const Rates& rates, const Heterogeneity& heterogeneity, Coupling coupling,
                         const std::vector<double>& times) {
  Cell cell = {"", "", 0, rates, heterogeneity, times};
  cell.coupling = coupling;
  check_parameters(cell);
  check_times("times", times);
  return cell;
}

}  // namespace bassir
