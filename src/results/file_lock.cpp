#include "results/file_lock.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <fstream>
#include <string>
#include <system_error>

#include "results/result.hpp"

namespace bassir {
namespace {

int open_lock_file(const std::filesystem::path& path) {
  constexpr int flags = O_CLOEXEC | O_NOFOLLOW;
  int descriptor = open(path.c_str(), flags | O_RDWR | O_CREAT, 0666);
  const int cause = errno;
  // In a shared folder, the file may be a colleague's.
  if (descriptor < 0 && cause == EACCES) descriptor = open(path.c_str(), flags | O_RDONLY);
  if (descriptor < 0) throw std::system_error(cause, std::generic_category());
  return descriptor;
}

bool is_still_at(int descriptor, const std::filesystem::path& path) {
  struct stat opened {
  }, named{};
  return fstat(descriptor, &opened) == 0 && stat(path.c_str(), &named) == 0 &&
         opened.st_ino == named.st_ino;
}

/// Only improves a message, so it may fail.
bool sign(int descriptor) {
  const std::string line = fmt::format("process {} on {}\n", getpid(), host_name());
  return write(descriptor, line.data(), line.size()) > 0;
}

std::string signature(const std::filesystem::path& path) {
  std::string line;
  std::getline(std::ifstream(path), line);
  return line.empty() ? "process unknown" : line;
}

}  // namespace

FileLock::FileLock(std::filesystem::path path) : path_(std::move(path)) {
  // A holder that was just leaving may remove the file between our opening and locking it.
  constexpr int attempts = 100;
  for (int attempt = 0; attempt < attempts; ++attempt) {
    const int descriptor = open_lock_file(path_);
    const int cause = flock(descriptor, LOCK_EX | LOCK_NB) == 0 ? 0 : errno;
    if (cause == 0 && is_still_at(descriptor, path_)) {
      descriptor_ = descriptor;
      sign(descriptor);
      return;
    }
    close(descriptor);
    if (cause == EWOULDBLOCK) throw LockHeld(signature(path_));
    if (cause != 0 && cause != EINTR) break;
  }
  unlink(path_.c_str());
}

FileLock::~FileLock() {
  if (!held()) return;
  unlink(path_.c_str());
  close(descriptor_);
}

}  // namespace bassir
