#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>

#include "findings/result.hpp"
#include "results/file_lock.hpp"

namespace bassir {

/// The sole right to write one result file. It lasts until the object or its process dies.
/// Take it before reading a file that is to be resumed.
class ResultWriter {
 public:
  /// Follows symbolic links, takes the lock and removes what killed writers left. Throws
  /// `InputError` if another process is writing the file or it cannot be written.
  explicit ResultWriter(const std::filesystem::path& path);

  /// Not empty if the file system has no locks. Show it to the user.
  const std::string& warning() const { return warning_; }

  /// Replaces the file in one step, with estimates and verdicts worked out afresh, and returns
  /// those verdicts when it is on the disk. On failure it throws, and the folder is as it was. Any
  /// thread may call it, but only one at a time may read or write result files.
  std::vector<CellVerdict> write(const Result& result) const;

 private:
  std::filesystem::path shown_;   ///< as the user gave it
  std::filesystem::path target_;  ///< with links followed
  std::optional<FileLock> lock_;
  std::string warning_;
};

/// A record of this process, starting now. Of the libraries it names HDF5; append the others.
RunRecord new_run_record(const std::string& command);

/// The size of the finished file. A checkpoint needs as much again while it is written.
std::uint64_t expected_file_bytes(const Experiment& experiment);

}  // namespace bassir
