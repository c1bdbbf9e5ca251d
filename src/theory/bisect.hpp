#pragma once

namespace bassir {

inline constexpr int bisection_halvings = 52;

/// Where `is_past` turns from false at `low` to true at `high`, to 2^-52 of their distance.
template <class Predicate>
double bisect(double low, double high, Predicate is_past) {
  for (int halving = 0; halving < bisection_halvings; ++halving) {
    const double middle = (low + high) / 2;
    (is_past(middle) ? high : low) = middle;
  }
  return high;
}

}  // namespace bassir
