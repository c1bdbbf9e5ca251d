#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "experiment/experiment.hpp"
#include "text/text_file.hpp"

// A frozen experiment is a copy of its text, after a line with the checksum and the path of each
// input file. A job that waits in a queue runs that copy.
namespace bassir {

/// `settings` are those that were read from `file`.
std::string freeze(const TextFile& file, const Settings& settings);

/// `load_experiment` of `path` as it was when it was frozen. Throws `InputError` also if one of its
/// input files has changed since.
Experiment load_frozen(const std::filesystem::path& frozen, const std::filesystem::path& path,
                       const std::vector<std::string>& overrides, const CellFilter& choice);

}  // namespace bassir
