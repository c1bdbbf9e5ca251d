#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "netfile/table/rows.hpp"

namespace bassir {

/// The top of a file of rows and columns, from which its layout is found.
struct Table {
  Dialect dialect;
  std::vector<Row> rows;      ///< the first rows; never empty
  std::vector<Row> comments;  ///< those above the first row
  std::size_t width = 0;      ///< the usual number of fields
  std::size_t margin = 0;     ///< empty columns on the left

  /// Where the rows start that are surely past any title and header.
  std::size_t body() const;

  /// The first column after this one that is not empty throughout.
  std::size_t next_used(std::size_t column) const;

  /// Whether nearly all of the body has a number or NA in this column.
  bool is_numeric(std::size_t column) const;
};

using HeaderTest = bool (*)(const Row&);

/// Finds the separator. One under which a row passes `is_header` is preferred.
Table sample_table(const Input& input, HeaderTest is_header);

/// As in "comma-separated".
std::string describe(Dialect dialect);

/// As in "column 1 names those in 3,4".
std::string describe_naming(std::size_t respondent, const std::vector<std::size_t>& named);

/// Answers that many questions have. Columns count from 0.
Answer as_edges();
Answer as_ends(std::size_t source, std::size_t target, std::string meaning);
Answer as_lists(std::optional<bool> header = {});
Answer as_lists(bool header, std::size_t respondent, const std::vector<std::size_t>& named);

[[noreturn]] void ask_about_header(const Input& input, const Row& row);

/// Tells the user of a row that was passed over.
void warn_of_title(const Input& input, const Row& row);

}  // namespace bassir
