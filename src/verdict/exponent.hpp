#pragma once

#include <vector>

#include "verdict/verdict.hpp"

namespace bassir {

/// One for each series of two or more eta > 0.
std::vector<EtaExponent> fit_exponents(const Evidence& evidence);

}  // namespace bassir
