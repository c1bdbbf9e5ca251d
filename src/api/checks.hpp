#pragma once

#include "base/error.hpp"
#include "model/parameters.hpp"

namespace bassir {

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
