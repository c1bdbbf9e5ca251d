#pragma once

#include <algorithm>
#include <functional>

#include "base/error.hpp"
#include "model/parameters.hpp"

namespace bassir {

/// A cell with no network yet. Throws `InputError` on a value that no experiment could hold.
inline Cell checked_cell(const Rates& rates, const Heterogeneity& heterogeneity,
                         const std::vector<double>& times) {
  Cell cell = {"", "", 0, rates, heterogeneity, times};
  check_parameters(cell);
  for (const double time : times) require_within(scales, "a time", time);
  if (times.empty() ||
      std::adjacent_find(times.begin(), times.end(), std::greater_equal<>()) != times.end()) {
    throw InputError("times: expected one or more, increasing");
  }
  return cell;
}

}  // namespace bassir
