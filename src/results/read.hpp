#pragma once

#include <filesystem>

#include "results/result.hpp"

namespace bassir {

// Both throw `InputError` if the file is missing, foreign, cut short, damaged or of a newer format.
// Neither takes a lock, and both are safe while a run writes.

Result read_result(const std::filesystem::path& path);

/// Quick at any size: leaves `tallies`, `bounds` and each cell's times empty.
Result read_progress(const std::filesystem::path& path);

}  // namespace bassir
