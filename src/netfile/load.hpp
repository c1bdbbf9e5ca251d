#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "netfile/options.hpp"
#include "network/spec.hpp"
#include "text/text_file.hpp"

namespace bassir {

struct FileReport {
  std::string checksum;  ///< of the bytes on disk
  std::string summary;   ///< one line on what was read, without the file's name
};

struct LoadedNetwork {
  std::shared_ptr<const GivenNetwork> network;
  FileFormat format = FileFormat::edge_list;  ///< as given or detected
  FileReport network_file;
  std::optional<FileReport> rates_file;
  std::vector<std::string> warnings;  ///< each starts with its file's name
};

/// Reads the network and its rates table. One labelled graph gives one `GivenNetwork`, whatever
/// the format, encoding and line order. Throws `InputError`.
LoadedNetwork load_network(const FileOptions& options);

/// The same for files in memory; the paths in `options` are not used.
LoadedNetwork parse_network(TextFile file, const std::optional<TextFile>& rates,
                            const FileOptions& options);

}  // namespace bassir
