#pragma once

#include <string>

#include "verdict/verdict.hpp"

namespace bassir {

/// A row for each cell, then the findings in words.
std::string report_as_table(const Evidence& evidence, const Report& report);

std::string report_as_json(const Evidence& evidence, const Report& report);

/// What follows the table: violations, extrapolations, exponents and the conclusion, in words.
std::string findings_in_words(const Evidence& evidence, const Report& report);

}  // namespace bassir
