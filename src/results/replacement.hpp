#pragma once

#include <filesystem>

namespace bassir {

/// A hidden file beside a target, which takes the target's place in one step, or else vanishes.
/// Failures throw `std::system_error`.
class Replacement {
 public:
  /// Makes it empty, with the target's permissions if there is a target.
  explicit Replacement(std::filesystem::path target);
  Replacement(const Replacement&) = delete;
  Replacement& operator=(const Replacement&) = delete;
  ~Replacement();

  const std::filesystem::path& path() const { return path_; }

  /// Throws unless a first block can be written.
  void require_room() const;

  /// Syncs the file, renames it and syncs the folder.
  void commit();

  /// Removes the replacements of this target that killed processes left.
  static void remove_abandoned(const std::filesystem::path& target);

 private:
  std::filesystem::path target_;
  std::filesystem::path path_;
  int descriptor_ = -1;
  bool committed_ = false;
};

}  // namespace bassir
