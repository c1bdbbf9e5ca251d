#pragma once

#include <map>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "experiment/field.hpp"
#include "experiment/notes.hpp"
#include "experiment/surroundings.hpp"

namespace bassir {

std::vector<std::string_view> file_option_keys();

/// Sets options from their keys and values as an experiment spells them. Throws `InputError`.
void set_options(FileOptions& options, const std::map<std::string, std::string>& values);

/// Reads the `file` networks of an experiment, each distinct one once.
class NetworkFiles {
 public:
  NetworkFiles(const Surroundings& surroundings, Notes& notes)
      : surroundings_(surroundings), notes_(notes) {}

  /// Appends to `spelled` the options that are given or have a fixed default.
  std::shared_ptr<const GivenNetwork> read(const Field& field, std::string& spelled);

  const std::vector<InputFile>& inputs() const { return inputs_; }

 private:
  std::shared_ptr<const GivenNetwork> load(const FileOptions& typed);
  void record(const std::filesystem::path& typed, const FileReport& report);

  const Surroundings& surroundings_;
  Notes& notes_;
  std::vector<std::pair<FileOptions, std::shared_ptr<const GivenNetwork>>> loaded_;
  std::vector<InputFile> inputs_;
};

}  // namespace bassir
