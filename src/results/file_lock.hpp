#pragma once

#include <filesystem>
#include <stdexcept>

namespace bassir {

/// Another process holds the lock. The message says which, where that is known.
class LockHeld : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// An exclusive lock, on a file that is made for it and removed with it. The kernel releases it if
/// the process dies, and the next holder takes the file over.
class FileLock {
 public:
  /// Throws `LockHeld`, or `std::system_error` if the file cannot be made.
  explicit FileLock(std::filesystem::path path);
  FileLock(const FileLock&) = delete;
  FileLock& operator=(const FileLock&) = delete;
  ~FileLock();

  /// False on a file system that lacks locks, or some kind of them.
  bool is_certain() const { return is_certain_; }

 private:
  std::filesystem::path path_;
  int descriptor_ = -1;  ///< while it is held
  bool is_certain_ = false;
};

}  // namespace bassir
