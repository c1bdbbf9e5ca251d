#pragma once

#include <fmt/format.h>

#include <cmath>
#include <string>
#include <string_view>

namespace bassir {

/// Spreadsheets run what starts like a formula, unless an apostrophe comes first. Some of them
/// also start a new cell at a semicolon or a tab, in spite of the quotes.
inline std::string csv_text(std::string_view text) {
  const auto is_in = [](std::string_view set, char c) { return set.find(c) != set.npos; };
  std::string field;
  bool at_start = true;
  for (const char c : text) {
    if (at_start && is_in("=+-@", c)) field += '\'';
    if (c == '"') field += '"';
    field += c;
    at_start = is_in(";\t\r\n", c) || (at_start && is_in(" \"", c));
  }
  return text.find_first_of(",\";\t\r\n") == text.npos ? field : '"' + field + '"';
}

/// The fewest digits that read back as the same number; NaN is an empty field.
inline std::string csv_number(double value) {
  return std::isnan(value) ? "" : fmt::format("{}", value);
}

}  // namespace bassir
