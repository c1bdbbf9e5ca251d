#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "base/error.hpp"
#include "netfile/input/options.hpp"

namespace bassir {

/// One way to settle a question.
struct Answer {
  FileOptions options;  ///< to add to the user's
  std::string meaning;  ///< as in "if the first row is a header"
};

/// A file has several readings. The message has the doubt, and the first lines if it is a table.
class Question : public InputError {
 public:
  Question(std::string_view file, std::uint64_t line, std::string_view doubt,
           std::vector<Answer> offered, std::string_view table = "");

  std::vector<Answer> answers;
  bool is_of_table;
};

/// What a file holds under some options.
struct Reading {
  std::string size;       ///< as in "34 nodes, 78 edges"
  std::string suspicion;  ///< why that may not be the network, or empty
};
using Trial = std::function<Reading(const FileOptions&)>;

/// The question for the user. Each answer is tried, within `most_trials`: one that fails is
/// dropped, and one that leads to a further question is joined to the answers of that.
std::string with_answers(const Question& question, const FileOptions& options, const Trial& trial,
                         std::uint64_t most_trials);

/// What the user must paste to get from `options` to `wanted`, as in "source: 2, target: 3".
std::string to_paste(const FileOptions& options, const FileOptions& wanted);

/// The place of the sheet, member or network that `wanted` names or numbers from 1. Asks if that
/// is empty and there are several.
std::size_t choose_part(std::string_view file, std::string FileOptions::*option,
                        std::string_view wanted, std::string_view noun,
                        const std::vector<std::string>& names);

}  // namespace bassir
