#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "netfile/input/options.hpp"
#include "network/spec.hpp"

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
  std::string suspicion;              ///< why this may not be the network that was meant, or empty
};

/// Reads the network and its rates table. One labelled graph gives one `GivenNetwork`, whatever
/// the format, encoding and line order. Throws `InputError`.
LoadedNetwork load_network(const FileOptions& options);

/// The same, where a file whose name is among `held` is not read from disk.
LoadedNetwork load_network_with(const FileOptions& options,
                                const std::map<std::string, std::string>& held);

struct FileBytes {
  std::string name;
  std::string bytes;
};

/// The same for files in memory; the paths in `options` are not used.
LoadedNetwork parse_network(FileBytes network_file, std::optional<FileBytes> rates_file,
                            const FileOptions& options);

}  // namespace bassir
