#pragma once

#include <optional>
#include <string>

#include "netfile/input/options.hpp"
#include "text/text_file.hpp"

namespace bassir {

struct Unpacked {
  TextFile file;  ///< with the checksum of the whole file on disk
  std::optional<TextFile> nodes =
      {};  ///< the table of nodes that an archive holds beside its edges
  bool is_sheet = false;
};

/// The text that a file holds: itself, a sheet of a workbook, or the one network in a zip archive.
/// Throws `InputError`.
Unpacked unpack(std::string name, std::string bytes, const FileOptions& options);

/// The same for a rates table, which in a workbook is the only sheet or the one called "rates".
Unpacked unpack_rates(std::string name, std::string bytes, FileOptions options);

}  // namespace bassir
