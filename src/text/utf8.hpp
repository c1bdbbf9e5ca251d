#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace bassir {

struct Character {
  std::uint32_t code = 0;
  std::size_t length = 1;  ///< in bytes
};

/// The code of a byte that starts no well-formed sequence.
inline constexpr std::uint32_t malformed = 0x110000;

/// The character with which the bytes start. They must not be empty.
Character first_character(std::string_view bytes);

/// Whether Unicode allows the code in text.
bool is_character(std::uint32_t code);

std::string utf8_of(std::uint32_t code);

}  // namespace bassir
