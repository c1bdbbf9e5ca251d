#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace bassir {

struct TextOptions {
  std::uint64_t max_bytes = std::uint64_t{32} << 30;  ///< on disk, and again once unpacked
  std::uint64_t max_line_bytes = std::uint64_t{16} << 20;
  /// A name that iconv knows, for a file that neither marks its encoding nor is UTF-8.
  std::string encoding = {};
};

/// A user's file as valid UTF-8, without a byte-order mark or NUL, and with "\n" for each line end.
struct TextFile {
  std::string name;  ///< for messages
  std::string text;
  std::string checksum;               ///< of the bytes on disk
  std::string packaging;              ///< what was undone, as in "gzip, UTF-16LE"; often empty
  std::vector<std::string> warnings;  ///< must reach the user: a code page that was assumed
};

/// All of a file or pipe. Throws `InputError`.
std::string read_bytes(const std::filesystem::path& path, std::uint64_t max_bytes);

/// Undoes gzip, the encoding and the line ends. Throws `InputError`.
TextFile read_text_file(const std::filesystem::path& path, const TextOptions& options = {});

/// The same for bytes in memory.
TextFile decode_text(std::string name, std::string bytes, const TextOptions& options = {});

/// Throws `InputError` at the first line that is longer than the limit.
void check_line_lengths(const TextFile& file, std::uint64_t max_line_bytes);

}  // namespace bassir
