#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

#include "theory/bisect.hpp"

namespace bassir {

/// The polynomial through up to `capacity` points, in Newton's form. It is exact at the first point
/// and keeps its relative accuracy near it.
template <std::size_t capacity>
class Polynomial {
 public:
  Polynomial(const std::array<double, capacity>& x, const std::array<double, capacity>& y,
             std::size_t points = capacity)
      : x_(x), differences_(y) {
    std::fill(differences_.begin() + points, differences_.end(), 0);
    for (std::size_t order = 1; order < points; ++order) {
      for (std::size_t i = points - 1; i >= order; --i) {
        differences_[i] = (differences_[i] - differences_[i - 1]) / (x[i] - x[i - order]);
      }
    }
  }

  double operator()(double x) const {
    double value = 0;
    for (std::size_t i = capacity; i-- > 0;) value = value * (x - x_[i]) + differences_[i];
    return value;
  }

  /// What `bisect` gives for reaching `level`. It looks a halving ahead, since three values take
  /// hardly longer than one.
  double crossing(double low, double high, double level) const {
    for (int halving = 0; halving < bisection_halvings; halving += 2) {
      const double middle = (low + high) / 2;
      const std::array x = {low, (low + middle) / 2, middle, (middle + high) / 2, high};
      const auto is_short = [&](std::size_t n) -> std::size_t { return !((*this)(x[n]) >= level); };
      const std::size_t late = is_short(2),
                        n = 2 * late + (late & is_short(3)) + (~late & is_short(1));
      low = x[n];
      high = x[n + 1];
    }
    return high;
  }

  double divided_difference(std::size_t order) const { return differences_[order]; }

 private:
  std::array<double, capacity> x_;
  std::array<double, capacity> differences_;
};

}  // namespace bassir
