#include "text/gzip.hpp"

#include <fmt/format.h>
#define ZLIB_CONST
#include <zlib.h>

#include <algorithm>
#include <memory>
#include <new>

#include "base/error.hpp"

namespace bassir {
namespace {

// Appends to `text` until its capacity is used up, and returns the full unpacked size. Stops once
// that is past `limit`.
std::uint64_t unpack(std::string_view name, std::string_view packed, std::uint64_t limit,
                     std::string& text) {
  z_stream stream{};
  if (inflateInit2(&stream, 16 + MAX_WBITS) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, decltype(&inflateEnd)> closer(&stream, inflateEnd);
  std::string piece(std::size_t{1} << 16, '\0');
  std::uint64_t size = 0;
  while (size <= limit) {
    const auto offered = static_cast<uInt>(std::min<std::size_t>(packed.size(), 1U << 30));
    stream.next_in = reinterpret_cast<const Bytef*>(packed.data());
    stream.avail_in = offered;
    stream.next_out = reinterpret_cast<Bytef*>(piece.data());
    stream.avail_out = static_cast<uInt>(piece.size());
    const int status = inflate(&stream, Z_NO_FLUSH);
    if (status != Z_OK && status != Z_STREAM_END) {
      throw InputError(fmt::format("{}: the gzip file is {}; fetch or pack it again", name,
                                   status == Z_BUF_ERROR ? "cut short" : "damaged"));
    }
    packed.remove_prefix(offered - stream.avail_in);
    const std::size_t produced = piece.size() - stream.avail_out;
    size += produced;
    if (size <= text.capacity()) text.append(piece, 0, produced);
    if (status == Z_STREAM_END) {
      if (packed.find_first_not_of('\0') == std::string_view::npos) break;
      inflateReset(&stream);
    }
  }
  return size;
}

}  // namespace

void check_unpacked_size(std::string_view name, std::string_view kind, std::uint64_t size,
                         std::uint64_t packed_bytes, std::uint64_t max_bytes) {
  if (size > max_bytes) {
    throw InputError(fmt::format("{}: unpacks to more than {} bytes, the limit", name, max_bytes));
  }
  if (size > unpack_limit(packed_bytes, max_bytes)) {
    throw InputError(fmt::format(
        "{}: unpacks to more than {} MiB and {} times its size, the limit for {}; unpack it first",
        name, unpack_allowance >> 20, max_unpack_ratio, kind));
  }
}

bool is_gzip(std::string_view bytes) { return bytes.starts_with("\x1F\x8B"); }

std::string gunzip(std::string_view name, std::string_view packed, std::uint64_t max_bytes) {
  const std::uint64_t limit = unpack_limit(packed.size(), max_bytes);
  // What outgrows this is only measured at first, so that a refusal takes little memory.
  std::string text;
  text.reserve(std::min<std::uint64_t>(limit, 6 * packed.size()));
  const std::uint64_t size = unpack(name, packed, limit, text);
  check_unpacked_size(name, "gzip", size, packed.size(), max_bytes);
  if (size > text.size()) {
    text.clear();
    text.reserve(size);
    unpack(name, packed, limit, text);
  }
  return text;
}

}  // namespace bassir
