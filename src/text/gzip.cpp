#include "text/gzip.hpp"

#include <fmt/format.h>
#define ZLIB_CONST
#include <zlib.h>

#include <algorithm>
#include <new>

#include "base/error.hpp"

namespace bassir {
namespace {

class Inflater {
 public:
  /// `window` also says what wraps the data, as zlib has it.
  Inflater(std::string_view packed, int window) : rest(packed) {
    if (inflateInit2(&stream_, window) != Z_OK) throw std::bad_alloc();
  }
  Inflater(const Inflater&) = delete;
  Inflater& operator=(const Inflater&) = delete;
  ~Inflater() { inflateEnd(&stream_); }

  /// The next bytes. It sets `status`, and starts afresh after the end of a stream.
  std::string_view next() {
    if (status == Z_STREAM_END) inflateReset(&stream_);
    const auto offered = static_cast<uInt>(std::min<std::size_t>(rest.size(), 1U << 30));
    stream_.next_in = reinterpret_cast<const Bytef*>(rest.data());
    stream_.avail_in = offered;
    stream_.next_out = reinterpret_cast<Bytef*>(piece_.data());
    stream_.avail_out = static_cast<uInt>(piece_.size());
    status = inflate(&stream_, Z_NO_FLUSH);
    rest.remove_prefix(offered - stream_.avail_in);
    return {piece_.data(), piece_.size() - stream_.avail_out};
  }

  std::string_view rest;
  int status = Z_OK;

 private:
  z_stream stream_{};
  std::string piece_ = std::string(std::size_t{1} << 16, '\0');
};

// Appends to `text` until its capacity is used up, and returns the full unpacked size. Stops once
// that is past `limit`.
std::uint64_t unpack(std::string_view name, std::string_view packed, std::uint64_t limit,
                     std::string& text) {
  Inflater inflater(packed, 16 + MAX_WBITS);
  std::uint64_t size = 0;
  while (size <= limit) {
    const std::string_view piece = inflater.next();
    if (inflater.status != Z_OK && inflater.status != Z_STREAM_END) {
      throw InputError(fmt::format("{}: the gzip file is {}; fetch or pack it again", name,
                                   inflater.status == Z_BUF_ERROR ? "cut short" : "damaged"));
    }
    size += piece.size();
    if (size <= text.capacity()) text += piece;
    if (inflater.status == Z_STREAM_END && inflater.rest.find_first_not_of('\0') == packed.npos)
      break;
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

std::string inflate_raw(std::string_view packed, std::uint64_t size) {
  Inflater inflater(packed, -MAX_WBITS);
  std::string text;
  while (inflater.status == Z_OK && text.size() <= size) text += inflater.next();
  return text;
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
