#include "text/text_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <system_error>

#include "base/checksum.hpp"
#include "base/error.hpp"
#include "text/binary_formats.hpp"
#include "text/encoding.hpp"
#include "text/gzip.hpp"
#include "text/words.hpp"

namespace bassir {
namespace {

void check_size(std::string_view name, std::uint64_t size, std::uint64_t max_bytes) {
  if (size <= max_bytes) return;
  throw InputError(fmt::format("{}: the file has more than {} bytes, the limit", name, max_bytes));
}

}  // namespace

std::string read_bytes(const std::filesystem::path& path, std::uint64_t max_bytes) {
  const auto failure = [&] {
    const std::string cause = std::generic_category().message(errno);
    return InputError(fmt::format("{}: cannot read the file: {}", path.string(), cause));
  };
  const auto close = [](std::FILE* open) { static_cast<void>(std::fclose(open)); };
  const std::unique_ptr<std::FILE, decltype(close)> stream(std::fopen(path.c_str(), "rb"), close);
  if (!stream) throw failure();
  if (std::filesystem::is_character_file(path) && path != "/dev/stdin") {
    throw InputError(fmt::format("{}: this is a device; expected a file", path.string()));
  }
  std::string bytes;
  std::error_code has_no_size;  // as a pipe has none
  if (const std::uint64_t size = std::filesystem::file_size(path, has_no_size); !has_no_size) {
    check_size(path.string(), size, max_bytes);
    bytes.reserve(size);
  }
  std::array<char, 1 << 16> piece{};
  while (const std::size_t size = std::fread(piece.data(), 1, piece.size(), stream.get())) {
    bytes.append(piece.data(), size);
    check_size(path.string(), bytes.size(), max_bytes);
  }
  if (std::ferror(stream.get()) != 0) throw failure();
  return bytes;
}

TextFile read_text_file(const std::filesystem::path& path, const TextOptions& options) {
  return decode_text(path.string(), read_bytes(path, options.max_bytes), options);
}

TextFile decode_text(std::string name, std::string bytes, const TextOptions& options) {
  check_size(name, bytes.size(), options.max_bytes);
  TextFile file;
  file.name = std::move(name);
  file.checksum = checksum(bytes);
  file.text = std::move(bytes);
  if (is_gzip(file.text)) {
    file.text = gunzip(file.name, file.text, options.max_bytes);
    file.packaging = "gzip";
  }
  refuse_binary_formats(file.name, file.text);
  if (const std::string encoding = convert_to_utf8(file, options.encoding); encoding != "UTF-8") {
    file.packaging += (file.packaging.empty() ? "" : ", ") + encoding;
  }
  unify_line_ends(file.text);
  if (file.text.ends_with('\x1A')) file.text.pop_back();  // DOS marks the end of a file so
  if (const std::size_t zero = file.text.find('\0'); zero != std::string::npos) {
    throw InputError(located(file.name, line_of(file.text, zero),
                             "a NUL byte: the file is binary or damaged; expected text"));
  }
  check_line_lengths(file, options.max_line_bytes);
  return file;
}

void check_line_lengths(const TextFile& file, std::uint64_t max_line_bytes) {
  const std::string_view text = file.text;
  // Leaps to the last line end within reach, so that short lines are not visited.
  for (std::size_t start = 0; text.size() - start > max_line_bytes;) {
    const std::size_t end = text.substr(start, max_line_bytes + 1).rfind('\n');
    if (end == std::string_view::npos) {
      throw InputError(
          located(file.name, line_of(text, start),
                  fmt::format("the line is longer than {} bytes, the limit", max_line_bytes)));
    }
    start += end + 1;
  }
}

}  // namespace bassir
