#pragma once

#include <array>
#include <cstddef>

namespace bassir {

/// The polynomial through up to `capacity` points, in Newton's form. It is exact at the first point
/// and keeps its relative accuracy near it.
template <std::size_t capacity>
class Polynomial {
 public:
  Polynomial(const std::array<double, capacity>& x, const std::array<double, capacity>& y,
             std::size_t points = capacity)
      : x_(x), differences_(y), points_(points) {
    for (std::size_t order = 1; order < points; ++order) {
      for (std::size_t i = points - 1; i >= order; --i) {
        differences_[i] = (differences_[i] - differences_[i - 1]) / (x[i] - x[i - order]);
      }
    }
  }

  double operator()(double x) const {
    double value = 0;
    for (std::size_t i = points_; i-- > 0;) value = value * (x - x_[i]) + differences_[i];
    return value;
  }

  double divided_difference(std::size_t order) const { return differences_[order]; }

 private:
  std::array<double, capacity> x_;
  std::array<double, capacity> differences_;
  std::size_t points_;
};

}  // namespace bassir
