#pragma once

#include <fmt/core.h>

#include <cstdint>
#include <string>
#include <vector>

#include "base/error.hpp"
#include "netfile/options.hpp"
#include "text/text_file.hpp"
#include "text/words.hpp"

namespace bassir {

/// A file that is being read, and the ways to tell the user about it. Line 0 is the whole file.
struct Input {
  const TextFile& file;
  const FileOptions& options;
  std::vector<std::string>& warnings;

  template <typename... Args>
  [[noreturn]] void fail(std::uint64_t line, fmt::format_string<Args...> text,
                         Args&&... args) const {
    throw InputError(located(file.name, line, fmt::format(text, std::forward<Args>(args)...)));
  }

  template <typename... Args>
  void warn(std::uint64_t line, fmt::format_string<Args...> text, Args&&... args) const {
    warnings.push_back(located(file.name, line, fmt::format(text, std::forward<Args>(args)...)));
  }
};

}  // namespace bassir
