#pragma once

#include <cmath>
#include <cstdint>

namespace bassir {

/// base^(above / below) for above < below: a product of square roots, one for each binary digit.
/// Unlike `std::pow`, it gives the same bits with every maths library.
inline double power(double base, std::uint64_t above, std::uint64_t below) {
  double product = 1;
  for (int digit = 0; digit < 60 && above > 0; ++digit) {
    base = std::sqrt(base);
    above *= 2;
    if (above >= below) {
      above -= below;
      product *= base;
    }
  }
  return product;
}

}  // namespace bassir
