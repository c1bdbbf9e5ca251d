#pragma once

#include <vector>

#include "report/screen.hpp"
#include "verdict/verdict.hpp"

namespace bassir {

/// A cell against its baseline, in a few figures.
struct Difference {
  struct Figure {
    double value = 0;
    double sem = 0;
  };

  std::size_t cell = 0;
  std::size_t baseline = 0;
  Figure largest = {};  ///< of the shifts in f
  double t_of_largest = 0;
  Figure last = {};  ///< at the last time that both have
  Figure t_half = {};
};

/// For each cell that has another as its baseline, in their order.
std::vector<Difference> differences_in(const Evidence& evidence);

/// To the row that the table has started.
void add_columns(TextTable& table, const Difference& difference, bool with_last = true);

inline constexpr std::string_view about_differences = "Each +- is one standard error, paired.";

}  // namespace bassir
