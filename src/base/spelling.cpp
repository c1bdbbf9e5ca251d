#include "base/spelling.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>
#include <cmath>
#include <cstdint>

namespace bassir {

std::string hexadecimal(double value) {
  constexpr int fraction_bits = 52, bias = 1023;
  const auto bits = std::bit_cast<std::uint64_t>(std::abs(value));
  const auto biased = static_cast<int>(bits >> fraction_bits);
  std::string text = std::signbit(value) ? "-0x" : "0x";
  text += biased > 0 ? "1." : "0.";
  for (int shift = fraction_bits - 4; shift >= 0; shift -= 4) {
    text += "0123456789abcdef"[bits >> shift & 15U];
  }
  text.erase(text.find_last_not_of('0') + 1);
  if (text.back() == '.') text.pop_back();
  const int exponent = bits == 0 ? 0 : std::max(biased, 1) - bias;
  return text + (exponent < 0 ? "p" : "p+") + std::to_string(exponent);
}

std::string shortest_decimal(double value) {
  // The C++ standard fixes every character that these two formats give.
  const bool is_fixed = value == 0 || (std::abs(value) >= 1e-4 && std::abs(value) < 1e16);
  std::array<char, 32> text{};
  const auto written =
      std::to_chars(text.data(), text.data() + text.size(), value,
                    is_fixed ? std::chars_format::fixed : std::chars_format::scientific);
  return {text.data(), written.ptr};
}

std::string as_json(std::string_view text) {
  std::string json = "\"";
  for (const unsigned char c : text) {
    if (c == '"' || c == '\\') json += '\\';
    json += c < ' ' ? fmt::format("\\u{:04x}", c) : std::string(1, static_cast<char>(c));
  }
  return json + '"';
}

}  // namespace bassir
