#pragma once

#include <cstddef>

#include "netfile/table/sample.hpp"

namespace bassir {

/// What speaks for two columns as the ends of the edges. Evidence is the logarithm of how much more
/// often ends would look so than unrelated columns would.
struct Pair : Overlap {
  std::size_t a = 0;
  std::size_t b = 0;
  bool ordered = false;  ///< whether one is the smaller in every row, as in i < j or start < end
  double span = 0;  ///< if so, their mean difference as a part of their range; small for spells
  bool repeats = false;    ///< whether two rows have the same labels in them
  double rare_labels = 0;  ///< evidence from sharing labels that would not meet by chance
  double evidence = 0;     ///< that, and from having no loops, no repeats and one order
  double strength = 0;     ///< the evidence, less what speaks against it; for comparing pairs
  bool mostly_loops = false;
  bool shares = false;  ///< whether they draw on the same labels
  /// That, or they number the nodes from 0 or 1 between them, as a star's or two sets' do; and few
  /// rows are loops.
  bool plausible = false;

  bool has(std::size_t column) const { return column == a || column == b; }
  bool meets(const Pair& other) const { return has(other.a) || has(other.b); }
  bool avoids_loops() const { return 4 * static_cast<double>(loops) <= chance_loops; }
};

/// `a` is left of `b`.
Pair weigh_pair(const Sample& sample, std::size_t a, std::size_t b);

/// Whether most edges start where the one before them ends.
bool is_path(const Sample& sample, const Pair& pair);

/// Whether the rows are sorted by both columns, in enough rows that it is no chance.
bool is_sorted_by(const Sample& sample, const Pair& pair);

/// Whether the two columns hold one kind of label, and numbers of about one size.
bool are_alike(const Sample& sample, std::size_t a, std::size_t b);

/// A few pairs of these columns to offer to the user: those that are alike, share most labels, or
/// stand side by side.
std::vector<std::pair<std::size_t, std::size_t>> find_likeliest_pairs(
    const Sample& sample, const std::vector<std::size_t>& columns);

/// Whether `other` only says more of the nodes in `ends`, such as their classes or names.
bool describes(const Sample& sample, const Pair& other, const Pair& ends);

}  // namespace bassir
