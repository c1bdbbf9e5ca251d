#pragma once

#include <filesystem>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "experiment/surroundings.hpp"

// A result holds its experiment as text. With the input files, that gives its replicas again.
namespace bassir {

/// Where the input files of a result may be.
struct InputSearch {
  /// In each, a file is sought under its path in the experiment, and then under its bare name.
  std::vector<std::filesystem::path> folders;
  std::string advice = {};               ///< how to name another folder, for an error
  std::set<std::string> in_memory = {};  ///< the paths that `read_network` knows by itself
};

/// Beside the result and in the working folder, unless the user names a folder.
InputSearch inputs_for(const std::filesystem::path& result,
                       const std::optional<std::string>& folder, std::string_view option);

/// The ensembles of some `cells` of a result, in their order, with their own times and best nodes
/// if they have any. Of `surroundings`, only `read_network` and `stop` count.
///
/// Throws `InputError` if an input file is missing or has changed, if the experiment no longer has
/// one of the cells, or if this build lacks the `stream` that gave its replicas.
std::vector<Ensemble> recorded_ensembles(const Settings& settings, int stream,
                                         std::span<const Cell> cells, const InputSearch& search,
                                         Surroundings surroundings = {});

}  // namespace bassir
