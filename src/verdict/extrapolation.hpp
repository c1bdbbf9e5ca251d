#pragma once

#include <span>
#include <vector>

#include "verdict/verdict.hpp"

namespace bassir {

/// One for each series of three or more sizes, and each side on which any of them is violated.
std::vector<Extrapolation> extrapolate(const Evidence& evidence,
                                       std::span<const CellVerdict> verdicts, double alpha);

}  // namespace bassir
