#pragma once

#include <cstddef>
#include <vector>

#include "verdict/verdict.hpp"

namespace bassir {

/// A violation of the conjecture that larger M does not explain away.
struct Violation {
  std::size_t cell = 0;
  Side side = Side::lower;
  Margin margin;
  const Extrapolation* series = nullptr;
};

/// Largest first. Of a series in M, only its largest cell with a violation is listed.
std::vector<Violation> ranked_violations(const Report& report);

}  // namespace bassir
