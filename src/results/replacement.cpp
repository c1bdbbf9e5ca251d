#include "results/replacement.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <random>
#include <string>
#include <system_error>

namespace bassir {
namespace {

namespace fs = std::filesystem;

/// The name ends in random digits, since two writers can meet where there are no locks.
constexpr std::size_t digits = 8;

std::string prefix_of(const fs::path& target) {
  return fmt::format(".{}.tmp-", target.filename().string());
}

[[noreturn]] void throw_errno() { throw std::system_error(errno, std::generic_category()); }

/// Some file systems have no owners or modes; the result matters more than they do.
void copy_permissions(const fs::path& from, int to) {
  struct stat old {};
  if (stat(from.c_str(), &old) != 0) return;
  [[maybe_unused]] const bool same_group =
      fchown(to, old.st_uid, old.st_gid) == 0 || fchown(to, -1, old.st_gid) == 0;
  fchmod(to, (old.st_mode & 0777) | S_IRUSR | S_IWUSR);
}

/// Not every file system can. The rename is atomic without it, only perhaps not yet durable.
void sync_folder(const fs::path& folder) {
  const int descriptor = open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (descriptor < 0) return;
  fsync(descriptor);
  close(descriptor);
}

}  // namespace

Replacement::Replacement(fs::path target)
    : target_(std::move(target)),
      path_(target_.parent_path() /
            fmt::format("{}{:0{}x}", prefix_of(target_), std::random_device()(), digits)),
      descriptor_(open(path_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666)) {
  if (descriptor_ < 0) throw_errno();
  copy_permissions(target_, descriptor_);
}

Replacement::~Replacement() {
  if (!committed_) {
    // HDF5 may keep the file open after a failure, and its space must come back all the same.
    [[maybe_unused]] const int status = ftruncate(descriptor_, 0);
    unlink(path_.c_str());
  }
  close(descriptor_);
}

void Replacement::require_room() const {
  constexpr off_t first_block = 4096;
  if (pwrite(descriptor_, "", 1, first_block - 1) != 1) throw_errno();
}

void Replacement::commit() {
  if (fsync(descriptor_) != 0 && errno != EINVAL) throw_errno();
  if (rename(path_.c_str(), target_.c_str()) != 0) throw_errno();
  committed_ = true;
  sync_folder(target_.parent_path());
}

void Replacement::remove_abandoned(const fs::path& target) {
  const std::string prefix = prefix_of(target);
  std::error_code unlisted;
  for (const auto& entry : fs::directory_iterator(target.parent_path(), unlisted)) {
    const std::string name = entry.path().filename().string();
    if (name.starts_with(prefix) && name.size() == prefix.size() + digits) {
      unlink(entry.path().c_str());
    }
  }
}

}  // namespace bassir
