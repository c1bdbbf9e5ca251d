#pragma once

#include <string>

#include "findings/result.hpp"

// What earlier releases make of a result, and which of their numbers cannot be trusted.

namespace bassir {

/// The earliest format whose readers would neither misread the result nor go on with it wrongly.
int format_of(const Result& result);

/// Not empty if release 1.0 simulated cells whose rates are too far apart for its rounding. Needs
/// the cells' times.
std::string rounding_warning(const Result& result);

/// Throws `InputError` if the cell's replicas in the result are of that kind.
void require_unbiased(const Result& result, std::size_t cell, const Ensemble& ensemble);

}  // namespace bassir
