#include "base/checksum.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <nettle/sha2.h>
#include <zlib.h>

#include <array>
#include <type_traits>

namespace bassir {
namespace {

using Digest = std::array<std::uint8_t, SHA256_DIGEST_SIZE>;

/// Before version 4, Nettle also asks for the length.
template <class Finish>
Digest digest_by(Finish finish, sha256_ctx& state) {
  Digest digest{};
  if constexpr (std::is_invocable_v<Finish, sha256_ctx*, std::uint8_t*>) {
    finish(&state, digest.data());
  } else {
    finish(&state, digest.size(), digest.data());
  }
  return digest;
}

Digest digest_of(std::initializer_list<std::string_view> pieces) {
  sha256_ctx state{};
  sha256_init(&state);
  for (const std::string_view piece : pieces) {
    if (piece.empty()) continue;  // its data may be null
    sha256_update(&state, piece.size(), reinterpret_cast<const std::uint8_t*>(piece.data()));
  }
  return digest_by(sha256_digest, state);
}

}  // namespace

std::string sha256(std::initializer_list<std::string_view> pieces) {
  return fmt::format("{:02x}", fmt::join(digest_of(pieces), ""));
}

Fingerprint fingerprint_of(std::string_view bytes) {
  const Digest digest = digest_of({bytes});
  Fingerprint words{};
  for (std::size_t i = 0; i < sizeof words; ++i) words[i / 8] = words[i / 8] << 8U | digest[i];
  return words;
}

std::string checksum(std::string_view bytes) { return "sha256:" + sha256({bytes}); }

std::uint32_t crc_of(const void* bytes, std::size_t size, std::uint32_t before) {
  if (size == 0) return before;  // zlib starts afresh when it is given a null pointer
  return static_cast<std::uint32_t>(crc32_z(before, static_cast<const Bytef*>(bytes), size));
}

}  // namespace bassir
