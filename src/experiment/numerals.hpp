#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace bassir {

/// A number as people type it: also 10_000 and 25%. Never -0.
std::optional<double> typed_real(std::string_view text);

/// A whole number as people type it: also 1e4 and 10_000.
std::optional<std::uint64_t> typed_count(std::string_view text);

/// The likely fault of a number that was refused, as the end of a message; or nothing.
std::string_view numeral_hint(std::string_view text);

/// The number that a person would type for this one, with at most so many significant digits.
double rounded(double value, int digits);

/// The least number of three significant digits that is not below this one.
double rounded_up(double value);

}  // namespace bassir
