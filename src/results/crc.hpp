#pragma once

#include <zlib.h>

#include <cstddef>
#include <cstdint>

namespace bassir {

/// The CRC-32 of some bytes, going on from that of the bytes before them.
inline std::uint32_t crc_of(const void* bytes, std::size_t size, std::uint32_t before = 0) {
  if (size == 0) return before;  // zlib starts afresh when it is given a null pointer
  return static_cast<std::uint32_t>(crc32_z(before, static_cast<const Bytef*>(bytes), size));
}

}  // namespace bassir
