#pragma once

#include <cstddef>
#include <vector>

namespace bassir::theory {

struct Node {
  double x = 0;
  double weight = 0;
};

/// A discrete measure: the integral of g is the sum of weight g(x).
using Rule = std::vector<Node>;

/// The 20-point Gauss-Legendre rule on [from, to].
Rule legendre_rule(double from, double to);

/// The Gauss rule of `measure`, by increasing x: `size` nodes with its first 2 `size` moments.
Rule gauss_rule(const Rule& measure, std::size_t size);

double total_weight(const Rule& rule);

}  // namespace bassir::theory
