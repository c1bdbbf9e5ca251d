#pragma once

#include <fmt/format.h>

#include <cstdint>
#include <string>
#include <vector>

#include <atomic>
#include "base/error.hpp"
#include "netfile/input/question.hpp"
#include "text/text_file.hpp"
#include "text/words.hpp"

namespace bassir {

/// A file that is being read, and the ways to tell the user about it. Line 0 is the whole file.
struct Input {
  const TextFile& file;
  const FileOptions& options;
  std::vector<std::string>& warnings;
  const std::atomic<bool>* stop = nullptr;

  template <typename... Args>
  [[noreturn]] void fail(std::uint64_t line, fmt::format_string<Args...> text,
                         Args&&... args) const {
    throw InputError(located(file.name, line, fmt::format(text, std::forward<Args>(args)...)));
  }

  /// For a file with several readings.
  [[noreturn]] void ask(std::uint64_t line, std::string_view doubt,
                        const std::vector<Answer>& answers) const {
    throw Question(file.name, line, doubt, answers, file.text);
  }

  template <typename... Args>
  void warn(std::uint64_t line, fmt::format_string<Args...> text, Args&&... args) const {
    warnings.push_back(located(file.name, line, fmt::format(text, std::forward<Args>(args)...)));
  }
};

/// Stands in a sheet for a formula whose stored result is only a writer's placeholder.
inline constexpr std::string_view uncalculated = "=uncalculated";

/// Throws if the cell is that.
void check_calculated(const Input& input, std::string_view cell, std::uint64_t line);

/// Throws if an option is set that the format has no use for.
void check_options_apply(const Input& input, FileFormat format);

}  // namespace bassir
