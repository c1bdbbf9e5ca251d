#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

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

/// A pair's evidence is the sum of worth times degree. The worths are log odds, from a logistic
/// regression on simulated tables, rounded and in a few places set by hand. They only choose a
/// guess, of which the user is warned. Yet they must stay, or some files would be read otherwise
/// than by earlier releases. `fit_traits` in tests/netfile makes such a fit on the tests' tables,
/// which are less varied and so give other values.
struct Trait {
  std::string_view name;
  double worth;
  double degree;  ///< 0 if it is absent, and about 1 if it is plain
};
std::vector<Trait> traits_of_pair(const Sample& sample, std::size_t a, std::size_t b,
                                  std::size_t first);

/// Whether `other` only says more of the nodes in `ends`, such as their classes or names.
bool describes(const Sample& sample, const Pair& other, const Pair& ends);

}  // namespace bassir
