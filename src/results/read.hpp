#pragma once

#include <filesystem>
#include <string>
#include <variant>
#include <vector>

#include "findings/result.hpp"
#include "results/audit.hpp"

namespace bassir {

// All throw `InputError` if the file is missing, foreign, cut short, damaged or of a newer format.
// None takes a lock, and all are safe while a run writes.

Result read_result(const std::filesystem::path& path);

/// The same, and whether what the file reports follows from its sums.
std::pair<Result, Audit> read_and_audit(const std::filesystem::path& path);

/// Quick at any size: leaves `tallies`, `bounds` and each cell's times empty.
Result read_progress(const std::filesystem::path& path);

/// As that the file is unfinished, or only a shard. Needs the cells' times.
std::vector<std::string> caveats_of(const std::filesystem::path& path, const Result& result);

/// A dataset of the root group.
struct ResultColumn {
  std::string_view name;
  Release since = Release::v1_0;
  bool by_sample = false;  ///< a value for each cell and sample, not one for each cell
  std::variant<std::vector<double>, std::vector<std::string>> values = {};  ///< row after row
};

struct ResultTable {
  std::size_t cells = 0;
  std::size_t samples = 0;
  std::vector<ResultColumn> columns;
  std::vector<std::string> caveats;
};

/// Fills the columns as they were stored, and leaves out those that are newer than the file.
ResultTable read_result_table(const std::filesystem::path& path, std::vector<ResultColumn> columns);

}  // namespace bassir
