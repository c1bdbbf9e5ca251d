#pragma once

#include "findings/datasets.hpp"

namespace bassir {

/// The 64 bits of a sum that one dataset holds.
struct Word {
  std::string name;
  std::string long_name;
  bool is_high = false;
};

std::vector<Word> words_of(const SumArray& array);

/// The positions of the cells that have an array.
std::vector<std::size_t> cells_with(const SumArray& array, const std::vector<Cell>& cells);

/// A dataset for each word of the array.
void write_sums(output::Group& root, Axes& axes, const Result& result, const SumArray& array);

}  // namespace bassir
