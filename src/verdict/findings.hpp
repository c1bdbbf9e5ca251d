#pragma once

#include <string>

#include "verdict/verdict.hpp"

namespace bassir {

/// What follows the table: violations, extrapolations, exponents and the conclusion, in words.
std::string findings_in_words(const Evidence& evidence, const Report& report);

}  // namespace bassir
