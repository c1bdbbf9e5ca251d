#pragma once

#include <string>
#include <vector>

#include "model/cell.hpp"

namespace bassir {

/// One exact curve under the keys of a cell, at any rates. A fit asks for thousands.
class ExactModel {
 public:
  /// `name` is nonspatial, one-sided or two-sided. Throws `InputError` for the first key of the
  /// cell under which that has no curve.
  ExactModel(const std::string& name, Cell cell);

  /// NaN where rounding defeats the solver.
  std::vector<double> f(double p, double q, double r, const std::vector<double>& times) const;

 private:
  Limit limit_;
  Cell cell_;
};

}  // namespace bassir
