#include "report/screen.hpp"

#include <algorithm>

#include "text/utf8.hpp"

namespace bassir {

std::size_t columns_of(std::string_view text) {
  // No character before the Hangul letters is double width.
  constexpr std::uint32_t first_wide = 0x1100;
  std::size_t columns = 0;
  while (!text.empty()) {
    const auto [code, length] = first_character(text);
    const std::size_t colour_end = code == '\033' ? text.find('m') : text.npos;
    if (colour_end == text.npos) columns += code < first_wide ? 1 : 2;
    text.remove_prefix(colour_end == text.npos ? length : colour_end + 1);
  }
  return columns;
}

std::string shortened(std::string_view text, std::size_t columns) {
  std::vector<std::string> characters;
  std::size_t width = 0;
  while (!text.empty()) {
    const auto [code, length] = first_character(text);
    const bool is_control = code < ' ' || (code >= 0x7F && code < 0xA0) || code == malformed;
    width += columns_of(characters.emplace_back(is_control ? "?" : text.substr(0, length)));
    text.remove_prefix(length);
  }
  constexpr std::string_view dots = "...";
  std::size_t first = characters.size() / 2, end = first;
  for (const bool cuts = width > columns; cuts && width + dots.size() > columns;) {
    width -= columns_of(first > characters.size() - end ? characters[--first] : characters[end++]);
  }
  std::string kept;
  for (std::size_t i = 0; i < characters.size(); ++i) {
    if (i < first || i >= end) kept += characters[i];
    if (i == first && first < end) kept += dots;
  }
  return kept;
}

std::string wrapped(std::string_view text, std::size_t columns) {
  std::string lines, line;
  while (!text.empty()) {
    std::size_t end = text.find(' ', 1);
    while (end != text.npos && (text.substr(end).starts_with(" = ") || text[end - 1] == '=' ||
                                text.substr(0, end).ends_with("+-"))) {
      end = text.find(' ', end + 1);
    }
    std::string_view word = text.substr(0, end);  // with the space before it
    text.remove_prefix(word.size());
    if (!line.empty() && columns_of(line) + columns_of(word) > columns) {
      lines += line + '\n';
      line.clear();
      word.remove_prefix(1);
    }
    line += word;
  }
  return line.empty() ? lines : lines + line + '\n';
}

void TextTable::add(std::string_view heading, std::string entry, bool worth_a_column) {
  if (next_ == columns_.size()) columns_.push_back({{std::string(heading)}});
  Column& column = columns_[next_++];
  column.shown = column.shown || worth_a_column;
  column.entries.push_back(std::move(entry));
}

std::string TextTable::text(std::string_view indent) const {
  std::vector<std::string> lines(rows_ + 1, std::string(indent));
  for (const Column& column : columns_) {
    if (!column.shown) continue;
    std::size_t width = 0;
    for (const std::string& entry : column.entries) width = std::max(width, columns_of(entry));
    for (std::size_t row = 0; row <= rows_; ++row) {
      const std::string& entry = column.entries[row];
      lines[row] += entry + std::string(width + 2 - columns_of(entry), ' ');
    }
  }
  std::string joined;
  for (std::string& line : lines) joined += line.erase(line.find_last_not_of(' ') + 1) + '\n';
  return joined;
}

}  // namespace bassir
