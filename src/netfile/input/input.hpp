#pragma once

#include <fmt/format.h>

#include <cstdint>
#include <string>
#include <vector>

#include "base/error.hpp"
#include "netfile/input/options.hpp"
#include "text/text_file.hpp"
#include "text/words.hpp"

namespace bassir {

/// One way to settle a question.
struct Answer {
  std::string options;  ///< to paste, as in "source: 2, target: 3"
  std::string meaning;  ///< as in "if the first row is a header"
};

/// Stops with the doubt, the first lines of the text, and the answers.
[[noreturn]] void ask(std::string_view file, std::uint64_t line, std::string_view doubt,
                      const std::vector<Answer>& answers, std::string_view text = "");

/// The place of the sheet, member or network that the option names or numbers from 1. Asks if the
/// option is not set and there are several.
std::size_t choose_part(std::string_view file, std::string_view option, std::string_view wanted,
                        std::string_view noun, const std::vector<std::string>& names);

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

  /// For a file with several readings.
  [[noreturn]] void ask(std::uint64_t line, std::string_view doubt,
                        const std::vector<Answer>& answers) const {
    bassir::ask(file.name, line, doubt, answers, file.text);
  }

  template <typename... Args>
  void warn(std::uint64_t line, fmt::format_string<Args...> text, Args&&... args) const {
    warnings.push_back(located(file.name, line, fmt::format(text, std::forward<Args>(args)...)));
  }
};

/// Throws if an option is set that the format has no use for.
void check_options_apply(const Input& input, FileFormat format);

}  // namespace bassir
