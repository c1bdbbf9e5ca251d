#include "results/file_lock.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <fstream>
#include <string>
#include <system_error>

#include "host/machine.hpp"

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

enum class Attempt : std::uint8_t { taken, held_by_another, unsupported };

/// Of a call that has just returned `status`.
Attempt attempt_of(int status) {
  if (status == 0) return Attempt::taken;
  const bool is_held = errno == EWOULDBLOCK || errno == EACCES;
  return is_held ? Attempt::held_by_another : Attempt::unsupported;
}

/// A record lock, which holds across the nodes of GPFS and NFS. It belongs to the descriptor.
Attempt lock_records(int descriptor) {
  const auto control = [descriptor](int command, short type) {
    struct flock range {};
    range.l_type = type;
    const Attempt attempt = attempt_of(fcntl(descriptor, command, &range));
    const bool found_one = command == F_OFD_GETLK && range.l_type != F_UNLCK;
    return attempt == Attempt::taken && found_one ? Attempt::held_by_another : attempt;
  };
  if ((fcntl(descriptor, F_GETFL) & O_ACCMODE) == O_RDWR) return control(F_OFD_SETLK, F_WRLCK);
  // Who may only read can only share a lock. That is as good, if nobody else has a share.
  const Attempt shared = control(F_OFD_SETLK, F_RDLCK);
  return shared == Attempt::taken ? control(F_OFD_GETLK, F_WRLCK) : shared;
}

/// Takes the record lock, and also the one of `flock`, which is all that release 1.0 looks at.
std::array<Attempt, 2> lock(int descriptor) {
  int status = flock(descriptor, LOCK_EX | LOCK_NB);
  // NFS gives no exclusive lock to one who may only read.
  if (status != 0 && errno == EBADF) status = flock(descriptor, LOCK_SH | LOCK_NB);
  const Attempt whole = attempt_of(status);
  Attempt records = lock_records(descriptor);
  if (whole == Attempt::taken && records == Attempt::held_by_another) {
    // Some network file systems make one kind out of the other, and then the holder is ourselves.
    flock(descriptor, LOCK_UN);
    records = lock_records(descriptor);
  }
  return {whole, records};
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
    const std::array<Attempt, 2> kinds = lock(descriptor);
    const auto count = [&](Attempt kind) { return std::count(kinds.begin(), kinds.end(), kind); };
    const bool is_free = count(Attempt::held_by_another) == 0;
    if (is_free && count(Attempt::taken) > 0 && is_still_at(descriptor, path_)) {
      descriptor_ = descriptor;
      is_certain_ = count(Attempt::unsupported) == 0;
      sign(descriptor);
      return;
    }
    close(descriptor);
    if (!is_free) break;
    // The file stays: for all that is known, somebody holds it.
    if (count(Attempt::taken) == 0) return;
  }
  throw LockHeld(signature(path_));
}

FileLock::~FileLock() {
  if (descriptor_ < 0) return;
  unlink(path_.c_str());
  close(descriptor_);
}

}  // namespace bassir
