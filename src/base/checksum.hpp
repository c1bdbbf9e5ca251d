#pragma once

#include <array>
#include <cstdint>
#include <initializer_list>
#include <string>
#include <string_view>

namespace bassir {

/// The SHA-256 of the pieces, joined, as 64 hexadecimal digits.
std::string sha256(std::initializer_list<std::string_view> pieces);

/// "sha256:" and the digits that `sha256sum` prints.
std::string checksum(std::string_view bytes);

/// The first 128 bits of the SHA-256, as the numbers that its digits spell.
using Fingerprint = std::array<std::uint64_t, 2>;
Fingerprint fingerprint_of(std::string_view bytes);

/// The CRC-32 of some bytes, going on from that of the bytes before them.
std::uint32_t crc_of(const void* bytes, std::size_t size, std::uint32_t before = 0);

}  // namespace bassir
