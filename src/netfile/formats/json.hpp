#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <string_view>

#include "netfile/input/input.hpp"

namespace bassir {

struct JsonEvent {
  enum class Kind : std::uint8_t { object, list, end, text, number, flag, null };

  Kind kind = Kind::null;
  std::span<const std::string> path;  ///< the keys down to the value; empty for an item of a list
  std::string_view text;              ///< of a text, a number or a flag
  std::uint64_t line = 0;
};

/// Visits each value, and the end of each object and list. Takes Python's NaN and Infinity for
/// texts. Throws `InputError` if the file is not JSON or nests too deep.
void read_json(const Input& input, const std::function<void(const JsonEvent&)>& visit);

}  // namespace bassir
