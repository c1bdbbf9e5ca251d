#pragma once

namespace bassir {

/// Where `is_past` turns from false at `low` to true at `high`, to 2^-52 of their distance.
template <class Predicate>
double bisect(double low, double high, Predicate is_past) {
  for (int halving = 0; halving < 52; ++halving) {
    const double middle = (low + high) / 2;
    (is_past(middle) ? high : low) = middle;
  }
  return high;
}

}  // namespace bassir
