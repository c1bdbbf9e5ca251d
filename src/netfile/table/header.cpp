#include "netfile/table/header.hpp"

#include <algorithm>
#include <set>

#include "netfile/input/amounts.hpp"
#include "netfile/input/cells.hpp"
#include "netfile/input/labels.hpp"
#include "netfile/input/limits.hpp"
#include "netfile/table/column_names.hpp"

namespace bassir {
namespace {

std::string without_digits(std::string_view name) {
  std::string stem(name);
  std::erase_if(stem, [](char c) { return c >= '0' && c <= '9'; });
  return stem;
}

class TopFinder {
 public:
  TopFinder(const Input& input, const Table& table)
      : input_(input),
        table_(table),
        a_(table.margin),
        b_(table.next_used(table.margin)),
        numbered_(table.is_numeric(a_) && table.is_numeric(b_)) {}

  bool is_title(std::size_t i) const {
    const Row& row = table_.rows[i];
    const Row& next = table_.rows[i + 1];
    if (is_named_header(row) || (is_amount(row[a_]) && is_amount(row[b_]))) return false;
    const auto filled = std::count_if(row.fields.begin(), row.fields.end(),
                                      [](std::string_view field) { return !field.empty(); });
    if (filled == 1) return !is_amount(row.fields.back()) || row.cells == 1;
    const bool stands_out = has_named_header_below(i) ||
                            (is_wordy(next) && (numbered_ || is_wordy(row))) ||
                            (is_wordy(row) && !fits_as_header(row)) ||
                            (row.size() != table_.width && next.line > row.line + 1);
    return stands_out && !recurs(row);
  }

  bool is_header(std::size_t i) const {
    const Row& row = table_.rows[i];
    if (is_named_header(row)) return true;
    if (i + 1 == table_.rows.size())  // perhaps of a survey that nobody has answered yet
      return row.size() > b_ + 1 && is_header_word(row[a_]) && !has_value(row);
    const Row& next = table_.rows[i + 1];
    if (row[a_].empty()) {  // above an index, unless an end is missing
      return is_digits(next[a_]) && (!is_amount(row[b_]) || (row[b_] == "0" && row[b_ + 1] == "1"));
    }
    if (numbered_) return is_header_above_numbers(row);
    if (recurs(row)) return false;
    if (is_wordy(row)) return true;
    // pandas numbers columns that have no name.
    if (row[a_] == "0" && row[b_] == "1" &&
        !(is_digits(next[a_]) && (next[b_].empty() || is_digits(next[b_]))))
      return true;
    if (has_value(row)) return false;
    const std::string stem = without_digits(row[a_]);
    if (stem != row[a_] && stem == without_digits(next[a_])) return false;  // as v1 above v3
    if (is_header_word(row[a_]) && is_header_word(row[b_])) return true;
    if (recurs_further_right(row)) return false;
    ask_about_header(input_, row);
  }

 private:
  bool fits_as_header(const Row& row) const {
    if (table_.dialect.separator != Separator::space && row.size() > table_.width) return true;
    return row.size() == table_.width || row.size() + 1 == table_.width;
  }

  // Split at spaces, "Calls from Ann to Ben" names both ends too.
  bool is_named_header(const Row& row) const {
    return names_ends(row) && (table_.dialect.separator != Separator::space || fits_as_header(row));
  }

  bool has_named_header_below(std::size_t i) const {
    for (++i; i < std::min(table_.rows.size(), max_title_lines + 1); ++i) {
      if (is_named_header(table_.rows[i])) return true;
    }
    return false;
  }

  // Has words, and no number, in the first columns that otherwise hold numbers.
  bool is_wordy(const Row& row) const {
    bool words = false;
    for (std::size_t column = a_; column < std::min(row.size(), a_ + 8); ++column) {
      if (row[column].empty() || is_missing_word(row[column]) || !table_.is_numeric(column))
        continue;
      if (is_amount(row[column]) && row.size() == table_.width) return false;
      words = words || !is_amount(row[column]);
    }
    return words;
  }

  bool has_value(const Row& row) const {
    return std::any_of(row.fields.begin(), row.fields.end(), [](std::string_view field) {
      return is_amount(field) || is_date(field) || is_dictionary(field);
    });
  }

  // Whether a name in the row is also an end of a later edge, which makes it a node.
  bool recurs(const Row& row) const {
    const auto shares_a_name = [&](const Row& later) {
      if (later.line <= row.line || later.text == row.text) return false;
      for (const std::string_view name : {row[a_], row[b_]}) {
        if (name.empty() || (name != later[a_] && name != later[b_])) continue;
        if (!is_amount(name) && !is_named_header(later)) return true;
      }
      return false;
    };
    if (numbered_) return std::any_of(table_.rows.begin(), table_.rows.end(), shares_a_name);
    Rows rows(input_, table_.dialect);
    for (Row later; rows.next(later);) {
      if (shares_a_name(later)) return true;
    }
    return false;
  }

  // The ends may be in any columns.
  bool recurs_further_right(const Row& row) const {
    const std::set<std::string_view> cells(row.fields.begin(), row.fields.end());
    return row.size() > b_ + 1 &&
           std::any_of(table_.rows.begin(), table_.rows.end(), [&](const Row& later) {
             return later.line > row.line && later.text != row.text &&
                    std::any_of(later.fields.begin(), later.fields.end(),
                                [&](std::string_view cell) {
                                  return !cell.empty() && cells.contains(cell);
                                });
           });
  }

  bool is_header_above_numbers(const Row& row) const {
    const bool first = is_amount(row[a_]);
    if ((first && is_amount(row[b_])) || recurs(row)) return false;
    if (!first && !is_amount(row[b_])) return true;
    // "Wave 2" is a title, but in "1O 2" a finger slipped.
    const std::string_view word = first ? row[b_] : row[a_];
    if (word.empty() || is_missing_word(word) || without_digits(word) != word) return false;
    ask_about_header(input_, row);
  }

  const Input& input_;
  const Table& table_;
  std::size_t a_;  // the first two columns
  std::size_t b_;
  bool numbered_;
};

}  // namespace

Top find_top(const Input& input, const Table& table) {
  const TopFinder finder(input, table);
  Top top;
  const std::size_t most =
      input.options.skip ? 0 : std::min(max_title_lines, table.rows.size() - 1);
  while (top.titles < most && finder.is_title(top.titles)) ++top.titles;
  top.header = input.options.header ? *input.options.header : finder.is_header(top.titles);
  // The header that the user promises may have looked like a title, if it has another width.
  if (top.header && top.titles > 0 && input.options.header && !names_ends(table.rows[top.titles]) &&
      is_amount(table.rows[top.titles][table.margin])) {
    --top.titles;
  }
  return top;
}

}  // namespace bassir
