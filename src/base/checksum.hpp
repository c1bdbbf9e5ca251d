#pragma once

#include <initializer_list>
#include <string>
#include <string_view>

namespace bassir {

/// The SHA-256 of the pieces, joined, as 64 hexadecimal digits.
std::string sha256(std::initializer_list<std::string_view> pieces);

/// "sha256:" and the digits that `sha256sum` prints.
std::string checksum(std::string_view bytes);

}  // namespace bassir
