#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace bassir {

/// All of the text as a decimal number such as 12, -.5 or +1.0E+4, whatever the locale. Nothing
/// for spaces, hexadecimal, NaN, infinity, or a size that a double cannot hold.
std::optional<double> parse_real(std::string_view text);

/// All of the text as decimal digits, with an optional plus; 010 is ten. Nothing past 2^64 - 1.
std::optional<std::uint64_t> parse_unsigned(std::string_view text);

}  // namespace bassir
