#pragma once

#include <string>
#include <string_view>

namespace bassir {

// Values as they stand in the identity of a cell or a network. Libraries change their formatting
// between versions, and these must never change.

/// Every bit, in hexadecimal: "0x1.8p+1", and "0x0p+0" for zero.
std::string hexadecimal(double value);

/// The fewest digits that read back as the same number: "0.05", "3", "1e-05", "1.5e+16".
std::string shortest_decimal(double value);

/// In double quotes, which YAML reads too.
std::string as_json(std::string_view text);

}  // namespace bassir
