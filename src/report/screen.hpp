#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace bassir {

/// The most columns that the text can take on a terminal. Colours take none.
std::size_t columns_of(std::string_view text);

/// A user's text without control characters, and without its middle if it is wider than `columns`.
std::string shortened(std::string_view text, std::size_t columns);

/// Lines of at most `columns`, broken at spaces other than those in "r = 0" and "+- 0.1".
std::string wrapped(std::string_view text, std::size_t columns);

/// Collects entries row by row, and leaves out each column that no row fills.
class TextTable {
 public:
  void start_row() {
    ++rows_;
    next_ = 0;
  }

  /// An entry that is not `worth_a_column` shows only if another in its column is.
  void add(std::string_view heading, std::string entry, bool worth_a_column = true);

  std::string text(std::string_view indent = "") const;

 private:
  struct Column {
    std::vector<std::string> entries;
    bool shown = false;
  };

  std::vector<Column> columns_;
  std::size_t rows_ = 0;
  std::size_t next_ = 0;
};

}  // namespace bassir
