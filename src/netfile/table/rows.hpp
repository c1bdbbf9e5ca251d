#pragma once

#include <cstdint>
#include <forward_list>
#include <string>
#include <string_view>
#include <vector>

#include "netfile/input/input.hpp"

namespace bassir {

struct Dialect {
  Separator separator = Separator::space;  ///< `space` is any run of spaces and tabs
  bool hashtags = false;                   ///< whether #word is a name and not a comment
  bool stray_spaces = false;  ///< whether a row of numbers may have spaces for its tabs
};

struct Row {
  std::uint64_t line = 0;
  std::string_view text;                 ///< its first line, for messages
  std::vector<std::string_view> fields;  ///< trimmed, unquoted, and up to the last that has text
  std::size_t cells = 0;                 ///< fields, with the empty ones at the end
  bool comment = false;                  ///< if so, the fields are what follows the marker
  bool bad_quote = false;                ///< if so, the quote was taken as an ordinary character
  bool several_lines = false;            ///< whether a quoted field holds a line end
  std::forward_list<std::string> unescaped;  ///< holds the fields that are not in the file as such

  std::size_t size() const { return fields.size(); }
  std::string_view operator[](std::size_t column) const {
    return column < fields.size() ? fields[column] : std::string_view();
  }
};

/// Splits a file into rows, passing over the empty ones and the lines that `skip` names.
class Rows {
 public:
  Rows(const Input& input, Dialect dialect);

  /// The next row or comment; false at the end.
  bool next_or_comment(Row& row);

  bool next(Row& row);

  void skip_lines(std::uint64_t count);

 private:
  void start_line();
  bool take_comment_marker();
  void split_at_spaces(Row& row);
  void split_at_separators(Row& row);
  bool take_enclosed(Row& row);
  bool take_quoted(Row& row);
  bool ends_field(std::size_t at) const;
  bool is_padding(char c) const { return c == ' ' || (c == '\t' && separator_ != '\t'); }
  void check_width(const Row& row) const;

  const Input& input_;
  std::string_view text_;
  char separator_;
  bool hashtags_;
  bool stray_spaces_;
  std::size_t at_ = 0;
  std::size_t line_end_ = 0;
  std::uint64_t line_ = 0;
};

/// Writes a cell of a tab-separated row, in quotes if it would be read as something else.
void append_cell(std::string& text, std::string_view cell);

/// Whether the text starts with a hash that is joined to a word.
bool is_hashtag(std::string_view text);

/// Throws if the row has a quote that is not closed at the end of its field.
void check_quotes(const Input& input, const Row& row);

/// Whether the field is the attributes of an edge as networkx writes them: {} or {'weight': 2}.
bool is_dictionary(std::string_view field);

}  // namespace bassir
