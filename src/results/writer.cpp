#include "results/writer.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

#include "base/error.hpp"
#include "results/hdf5_output.hpp"
#include "results/layout.hpp"
#include "results/replacement.hpp"

namespace bassir {
namespace {

namespace fs = std::filesystem;

/// Follows links, also to a file that does not exist yet, so that the link survives the rename.
fs::path final_target(const fs::path& given) {
  constexpr int max_links = 40;
  fs::path path = fs::absolute(given);
  for (int links = 0; fs::is_symlink(path); ++links) {
    if (links == max_links) throw std::system_error(ELOOP, std::generic_category());
    path = path.parent_path() / fs::read_symlink(path);
  }
  return path;
}

std::string cannot_write(const fs::path& path, const std::string& why) {
  return fmt::format("cannot write {}: {}", path.string(), why);
}

/// A rename would replace a device or a write-protected file as readily as any other.
void require_replaceable(const fs::path& target, const fs::path& shown) {
  if (!fs::is_directory(target.parent_path())) {
    throw InputError(cannot_write(shown, "there is no folder " + target.parent_path().string()));
  }
  if (!fs::exists(target)) return;
  if (!fs::is_regular_file(target)) throw InputError(cannot_write(shown, "it is not a plain file"));
  if (access(target.c_str(), W_OK) != 0) throw std::system_error(errno, std::generic_category());
}

void write_contents(output::Store& store, const Result& result,
                    std::span<const CellVerdict> verdicts) {
  Axes axes = write_datasets(store, result, verdicts);
  output::Group root(store);
  write_runs(root, result);
  write_progress(root, axes, result);
  write_tallies(root, axes, result);
}

}  // namespace

ResultWriter::ResultWriter(const fs::path& path) : shown_(path) {
  if (path.empty()) throw InputError("the name of the output is empty");
  try {
    target_ = final_target(path);
    require_replaceable(target_, shown_);
    lock_.emplace(target_.parent_path() / fmt::format(".{}.lock", target_.filename().string()));
    if (lock_->is_certain()) {
      Replacement::remove_abandoned(target_);
    } else {
      warning_ =
          fmt::format("the file system of {} has no locks, so a second writer could go unnoticed",
                      shown_.string());
    }
    const Replacement trial(target_);
  } catch (const LockHeld& holder) {
    throw InputError(
        cannot_write(shown_, fmt::format("another bassir is writing it ({})", holder.what())));
  } catch (const std::system_error& error) {
    throw InputError(cannot_write(shown_, error.code().message()));
  }
}

std::vector<CellVerdict> ResultWriter::write(const Result& result) const {
  std::vector<CellVerdict> verdicts = judge_cells(result.evidence());
  try {
    Replacement replacement(target_);
    replacement.require_room();  // or some builds of HDF5 abort as they create the file
    hdf5::write_file(replacement.path(),
                     [&](output::Store& store) { write_contents(store, result, verdicts); });
    replacement.commit();
    return verdicts;
  } catch (const hdf5::Error& error) {
    throw std::runtime_error(cannot_write(shown_, error.what()));
  } catch (const std::system_error& error) {
    throw std::runtime_error(cannot_write(shown_, error.code().message()));
  }
}

}  // namespace bassir
