#pragma once

#include <atomic>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "experiment/experiment.hpp"
#include "experiment/limits.hpp"
#include "netfile/load.hpp"
#include "text/text_file.hpp"

namespace bassir {

/// All that an experiment depends on beside its text.
struct Surroundings {
  std::filesystem::path folder = {};  ///< that its paths are relative to
  /// In place of that: where the file is that a path stands for.
  std::function<std::filesystem::path(const std::filesystem::path& typed)> locate = {};
  std::function<LoadedNetwork(const FileOptions&)> read_network = load_network;
  std::uint64_t max_cells = limits::cells;
  const std::atomic<bool>* stop = nullptr;  ///< ends the expansion of the grids with `Stopped`
  CellFilter choice = {};                   ///< without one, all cells are made
};

/// The file that a path of an experiment in `folder` names.
std::filesystem::path located_in(const std::filesystem::path& folder,
                                 const std::filesystem::path& typed);

inline const TextOptions experiment_text = {.max_bytes = limits::file_bytes,
                                            .max_line_bytes = limits::line_bytes};

/// `load_experiment` for a text in memory.
Experiment parse_experiment(const TextFile& file, const std::vector<std::string>& overrides,
                            const Surroundings& surroundings);

}  // namespace bassir
