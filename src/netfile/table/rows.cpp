#include "netfile/table/rows.hpp"

#include <algorithm>

#include "netfile/input/cells.hpp"
#include "netfile/input/limits.hpp"
#include "text/number.hpp"

namespace bassir {
namespace {

constexpr std::size_t none = std::string_view::npos;
constexpr std::string_view separators = " \t,;|";  // in the order of `Separator`
constexpr std::size_t longest_aside = 200;         // in single quotes or parentheses

bool may_enclose(char c) { return c == '"' || c == '\'' || c == '(' || c == '{'; }

bool is_spaced_numbers(std::string_view line) {
  return std::all_of(line.begin(), line.end(),
                     [](char c) { return (c >= '0' && c <= '9') || c == ' ' || c == '.'; });
}

// Markdown and databases draw one below the header.
bool is_rule(std::string_view line) {
  return line.find_first_not_of("-+|:,; \t") == none && line.find("---") != none;
}

// Tuples may nest, as in ((0, 1), 2).
std::size_t end_of_tuple(std::string_view text) {
  std::size_t depth = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] == '(') ++depth;
    if (text[at] == ')' && --depth == 0) return at;
  }
  return none;
}

std::string without_escapes(std::string_view quoted) {
  std::string text;
  for (std::size_t i = 0; i < quoted.size(); ++i) {
    if ((quoted[i] == '"' || quoted[i] == '\\') && quoted.substr(i + 1).starts_with('"')) ++i;
    text += quoted[i];
  }
  return text;
}

}  // namespace

bool is_dictionary(std::string_view field) {
  return field == "{}" ||
         ((field.starts_with("{'") || field.starts_with("{\"")) && field.ends_with('}'));
}

void append_cell(std::string& text, std::string_view cell) {
  const std::string_view start = trimmed(cell).substr(0, 1);
  if ((start.empty() || !may_enclose(start[0])) && cell.find_first_of("\t\n") == none &&
      cell.find(" #") == none) {
    text += cell;
    return;
  }
  text += '"';
  for (const char c : cell) text.append(c == '"' ? 2 : 1, c);
  text += '"';
}

bool is_hashtag(std::string_view text) {
  return text.size() > 1 && text[0] == '#' && text[1] != ' ' && text[1] != '\t' && text[1] != '#';
}

void check_quotes(const Input& input, const Row& row) {
  if (!row.bad_quote) return;
  input.fail(row.line, "a quote is not closed at the end of its field in {}", in_quotes(row.text));
}

Rows::Rows(const Input& input, Dialect dialect)
    : input_(input),
      text_(input.file.text),
      separator_(separators[static_cast<std::size_t>(dialect.separator)]),
      hashtags_(dialect.hashtags),
      stray_spaces_(dialect.stray_spaces) {
  skip_lines(input.options.skip.value_or(0));
}

void Rows::skip_lines(std::uint64_t count) {
  for (; count > 0 && at_ < text_.size(); --count) {
    start_line();
    at_ = line_end_ + 1;
  }
}

void Rows::start_line() {
  ++line_;
  line_end_ = std::min(text_.find('\n', at_), text_.size());
}

bool Rows::next(Row& row) {
  while (next_or_comment(row)) {
    if (!row.comment) return true;
  }
  return false;
}

bool Rows::next_or_comment(Row& row) {
  while (at_ < text_.size()) {
    start_line();
    row.line = line_;
    row.text = text_.substr(at_, line_end_ - at_);
    row.fields.clear();
    row.unescaped.clear();
    row.bad_quote = false;
    row.comment = take_comment_marker();
    if (separator_ == ' ' || (stray_spaces_ && is_spaced_numbers(row.text))) {
      split_at_spaces(row);
    } else {
      split_at_separators(row);
    }
    at_ = line_end_ + 1;
    row.cells = row.size();
    row.several_lines = line_ != row.line;
    while (!row.fields.empty() && row.fields.back().empty()) row.fields.pop_back();
    if (!row.fields.empty() && !is_rule(row.text)) return true;
  }
  return false;
}

bool Rows::take_comment_marker() {
  while (at_ < line_end_ && is_padding(text_[at_])) ++at_;
  const std::string_view rest = text_.substr(at_, line_end_ - at_);
  if (!rest.starts_with('#') && !rest.starts_with('%') && !rest.starts_with("//")) return false;
  const std::size_t marker = std::min(rest.find_first_not_of(rest[0]), rest.size());
  if ((hashtags_ && is_hashtag(rest)) || is_spreadsheet_error(rest)) return false;
  at_ += marker;
  return true;
}

void Rows::check_width(const Row& row) const {
  if (row.size() > max_columns)
    input_.fail(row.line, "more than {} columns, the limit", max_columns);
}

void Rows::split_at_spaces(Row& row) {
  while (true) {
    while (at_ < line_end_ && is_padding(text_[at_])) ++at_;
    if (at_ == line_end_) return;
    if (!may_enclose(text_[at_]) || !take_enclosed(row)) {
      const std::size_t start = at_;
      while (at_ < line_end_ && !is_padding(text_[at_])) ++at_;
      const std::string_view field = trimmed(text_.substr(start, at_ - start));
      if (field == "#" || (field.starts_with('#') && row.size() >= 2 && !hashtags_)) return;
      if (!field.empty()) row.fields.push_back(field);
    }
    check_width(row);
  }
}

void Rows::split_at_separators(Row& row) {
  for (; at_ <= line_end_; ++at_) {
    while (at_ < line_end_ && is_padding(text_[at_])) ++at_;
    if (at_ < line_end_ && may_enclose(text_[at_]) && take_enclosed(row)) {
      while (at_ < line_end_ && text_[at_] != separator_) ++at_;
    } else {
      const std::size_t start = at_;
      for (; at_ < line_end_ && text_[at_] != separator_; ++at_) {
        // After a name, a hash may be part of the name.
        if (text_[at_] == '#' && at_ > start && at_ - start < longest_aside &&
            is_padding(text_[at_ - 1]) && parse_real(trimmed(text_.substr(start, at_ - start)))) {
          row.fields.push_back(trimmed(text_.substr(start, at_ - start)));
          return;
        }
      }
      row.fields.push_back(trimmed(text_.substr(start, at_ - start)));
    }
    check_width(row);
  }
}

bool Rows::ends_field(std::size_t at) const {
  if (separator_ == ' ' && at < text_.size() && is_padding(text_[at])) return true;
  while (at < text_.size() && is_padding(text_[at])) ++at;
  return at == text_.size() || text_[at] == '\n' || text_[at] == separator_;
}

bool Rows::take_enclosed(Row& row) {
  const std::string_view rest = text_.substr(at_, line_end_ - at_);
  if (rest[0] == '"') {
    if (row.comment || row.bad_quote) return false;
    row.bad_quote = !take_quoted(row);
    return !row.bad_quote;
  }
  if (rest[0] == '{') {
    if (row.size() < 2 || rest.size() > max_label_bytes || !is_dictionary(trimmed(rest)))
      return false;
    row.fields.push_back(trimmed(rest));
    at_ = line_end_;
    return true;
  }
  // networkx names the nodes of a grid (0, 1). Both marks also start ordinary names: 't Hooft.
  const bool tuple = rest[0] == '(';
  const std::string_view aside = rest.substr(0, longest_aside);
  const std::size_t close = tuple ? end_of_tuple(aside) : aside.find('\'', 1);
  if (close == none || !ends_field(at_ + close + 1)) return false;
  if (tuple && separator_ != ' ' && row.fields.empty() && close + 1 == trimmed(rest).size())
    return false;
  row.fields.push_back(tuple ? rest.substr(0, close + 1) : trimmed(rest.substr(1, close - 1)));
  at_ += close + 1;
  return true;
}

// A quote inside is doubled, or follows a backslash as R writes it.
bool Rows::take_quoted(Row& row) {
  const std::string_view reach = text_.substr(0, separator_ == ' ' ? line_end_ : text_.size());
  bool escapes = false;
  std::size_t close = at_;
  while (true) {
    close = reach.find('"', close + 1);
    if (close == none) return false;
    if (reach[close - 1] == '\\' && !ends_field(close + 1) &&
        (!reach.substr(close + 1).starts_with('"') || ends_field(close + 2))) {
      escapes = true;
    } else if (reach.substr(close + 1).starts_with('"')) {
      escapes = true;
      ++close;
    } else {
      break;
    }
  }
  if (!ends_field(close + 1)) return false;
  std::string_view field = text_.substr(at_ + 1, close - at_ - 1);
  if (close > line_end_) {
    line_ += std::count(field.begin(), field.end(), '\n');
    line_end_ = std::min(text_.find('\n', close), text_.size());
  }
  if (escapes) field = row.unescaped.emplace_front(without_escapes(field));
  row.fields.push_back(trimmed(field));
  at_ = close + 1;
  return true;
}

}  // namespace bassir
