#pragma once

#include <cstddef>

#include "netfile/table/sample.hpp"

namespace bassir {

/// Two columns, and what speaks for them as the ends of the edges.
struct Pair {
  std::size_t a = 0;
  std::size_t b = 0;
  /// The logarithm of the odds that they are the ends, against a table that lists no edges at all.
  double evidence = 0;
  bool shares_rare_labels = false;  ///< which would not meet by chance
  bool is_sequence = false;  ///< whether each row adds a node, as in a path or a list of parents

  bool has(std::size_t column) const { return column == a || column == b; }
  bool meets(const Pair& other) const { return has(other.a) || has(other.b); }
};

/// `a` is left of `b`, and neither is empty. `first` is the first column after any index.
Pair weigh_pair(const Sample& sample, std::size_t a, std::size_t b, std::size_t first);

/// Whether `other` only says more of the nodes in `ends`, such as their classes or names.
bool describes(const Sample& sample, const Pair& other, const Pair& ends);

}  // namespace bassir
