#include "model/rates.hpp"

#include <numbers>

namespace bassir {

double largest_eta(Distribution distribution) {
  if (distribution == Distribution::uniform) return 1;
  if (distribution == Distribution::two_point) return std::numbers::sqrt3;
  return 5;
}

}  // namespace bassir
