#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "text/text_file.hpp"
#include "text/words.hpp"
#include "text/zip.hpp"

// The cells of a workbook, as a spreadsheet shows them.
namespace bassir {

struct SharedBySheets {
  std::vector<std::string> strings;
  std::vector<bool> shows_date;  ///< for each style
  bool counts_from_1904 = false;
  bool awaits_calculation = false;  ///< as programs that cannot calculate mark their workbooks
};

inline bool is_true(std::string_view attribute) { return is_among(attribute, {"1", "true"}); }

/// Without Excel's escapes, and on one line.
std::string cell_text(std::string_view stored);

std::vector<std::string> read_shared_strings(const TextFile& part);
std::vector<bool> read_date_styles(const TextFile& part);

/// Fills in the text and the warnings of `sheet`, which has its name.
void read_cells(Zip& zip, const TextFile& part, const SharedBySheets& shared, bool decimal_comma,
                TextFile& sheet);

}  // namespace bassir
