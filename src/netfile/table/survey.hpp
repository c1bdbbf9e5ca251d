#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "netfile/table/table.hpp"

namespace bassir {

/// Where an adjacency list or a survey has each row's node, and those that it names.
struct Survey {
  std::size_t titles = 0;  ///< rows of the table
  bool header = false;     ///< whether the row after them is one
  std::size_t respondent = 0;
  std::vector<std::size_t> named = {};  ///< empty for all columns after the respondent's
  bool is_guess = false;
};

/// Knows a survey by a header that numbers its columns, as in id, friend1, friend2, and by their
/// labels. Asks if it may be read in several ways.
std::optional<Survey> find_survey(const Input& input, const Table& table);

/// For a file that is known to be an adjacency list.
Survey find_adjacency_layout(const Input& input, const Table& table);

/// The mark between the nodes that one cell lists, as in "2;5;7", if the cells after the column of
/// the respondents do so.
std::optional<char> find_list_mark(const Table& table, std::size_t respondent);

/// The parts of a cell between such marks, trimmed and without any brackets around them all.
std::vector<std::string_view> split_list(std::string_view cell, char mark);

}  // namespace bassir
