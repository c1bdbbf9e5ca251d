#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "netfile/formats/arrays.hpp"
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
  bool is_partly_mirrored = false;    ///< see `Canonical`
};

/// Reads the network and its rates table. One labelled graph gives one `GivenNetwork`, whatever
/// the format, encoding and line order. Throws `InputError`.
LoadedNetwork load_network(const FileOptions& options);

struct FileBytes {
  std::string name;
  std::string bytes;
};

/// The same for files in memory; the paths in `options` are not used.
LoadedNetwork parse_network(FileBytes network_file, std::optional<FileBytes> rates_file,
                            const FileOptions& options);

/// The same for a graph in memory. `file` has the name and the checksum of its text.
LoadedNetwork load_arrays(const GraphArrays& graph, TextFile file,
                          std::optional<FileBytes> rates_file, const FileOptions& options,
                          const std::atomic<bool>* stop);

/// Absent for an empty path.
std::optional<FileBytes> bytes_at(const std::filesystem::path& path);

}  // namespace bassir
