#pragma once

#include <charconv>
#include <cstdint>
#include <cstdlib>
#include <optional>
#include <string_view>

namespace bassir {

/// The whole number that a text starts with, as in "4,2" or "4(x2)".
inline std::optional<std::uint64_t> leading_count(std::string_view text) {
  std::uint64_t count = 0;
  const auto parsed = std::from_chars(text.data(), text.data() + text.size(), count);
  return parsed.ec == std::errc() ? std::optional(count) : std::nullopt;
}

/// Empty if it is not set.
inline std::string_view variable(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : "";
}

inline bool is_set(const char* name) { return !variable(name).empty(); }

/// Zero if it is not set.
inline std::uint64_t count_in(const char* name) {
  return leading_count(variable(name)).value_or(0);
}

}  // namespace bassir
