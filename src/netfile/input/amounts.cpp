#include "netfile/input/amounts.hpp"

#include "model/rates.hpp"
#include "netfile/input/labels.hpp"
#include "text/number.hpp"

namespace bassir {
namespace {

constexpr std::size_t none = std::string_view::npos;
constexpr std::size_t longest_number = 400;

void replace_all(std::string& text, std::string_view old, char with) {
  for (std::size_t at = 0; (at = text.find(old, at)) != none; ++at) {
    text[at] = with;
    text.erase(at + 1, old.size() - 1);
  }
}

// Whether the text is digits in groups of three, as in 12,345,678.
bool is_grouped(std::string_view text, char mark) {
  const std::size_t first = text.find(mark);
  if (first > 3 || !is_digits(text.substr(0, first)) || text[0] == '0') return false;
  for (text.remove_prefix(first); !text.empty(); text.remove_prefix(4)) {
    if (text.size() < 4 || text[0] != mark || !is_digits(text.substr(1, 3))) return false;
  }
  return true;
}

// Where the decimal mark stands: it is the last mark, if that occurs once.
std::size_t decimal_place(std::string_view text, std::optional<Decimal> decimal) {
  if (decimal) return text.find(decimal == Decimal::comma ? ',' : '.');
  const std::size_t last = text.find_last_of(".,");
  return last != none && text.find(text[last]) == last ? last : none;
}

}  // namespace

std::optional<double> parse_amount(std::string_view text, std::optional<Decimal> decimal) {
  if (decimal != Decimal::comma) {
    if (const auto plain = parse_real(text)) return plain;
  }
  if (text.size() > longest_number || text.find_first_of("0123456789") == none) return std::nullopt;
  const bool percent = text.ends_with('%');
  std::string number(percent ? trimmed(text.substr(0, text.size() - 1)) : text);
  replace_all(number, "\u2212", '-');
  for (const std::string_view gap : {"\u00A0", "\u202F", "\u2019", "'"}) {
    replace_all(number, gap, ' ');
  }
  const std::size_t place = decimal_place(number, decimal);
  std::string whole = number.substr(0, place);
  if (const std::size_t gap = whole.find_first_of("., "); gap != none) {
    const char mark = whole[gap];
    if (!is_grouped(whole, mark)) return std::nullopt;
    std::erase(whole, mark);
  }
  if (place != none) whole.append(".").append(number, place + 1);
  return parse_real(percent ? whole + "e-2" : whole);
}

double Amounts::read(std::string_view text, std::uint64_t line, std::string_view what) {
  const auto value = parse_amount(text, input_.options.decimal);
  if (!value) {
    check_calculated(input_, text, line);
    input_.fail(line, "{} is {}; expected a number{}", what,
                text.empty() ? "missing" : in_quotes(text),
                is_amount(text) ? " with the mark that `decimal` names" : "");
  }
  if (*value < 0)
    input_.fail(line, "{} is negative, {}; expected 0 or more", what, in_quotes(text));
  if (!is_scale(*value)) {
    input_.fail(line, "{} is {}; expected 0, or {:g} to {:g}, the limits", what, in_quotes(text),
                smallest_scale, largest_scale);
  }
  if (const std::size_t place = decimal_place(text, {}); place != none) {
    Mark& mark = marks_[text[place] == ',' ? 1 : 0];
    if (mark.line == 0) mark = {line, std::string(text)};
    mark.surely_decimal = mark.surely_decimal || !is_grouped(text, text[place]);
  }
  return *value == 0 ? 0 : *value;  // not -0, which has other bits
}

void Amounts::check_marks(bool semicolons) const {
  if (input_.options.decimal) return;
  const auto& [point, comma] = marks_;
  if (point.line != 0 && comma.line != 0) {
    input_.fail(comma.line,
                "{} has a comma, but {} of line {} has a point; use one decimal mark, or set "
                "`decimal` to point or comma if the other marks thousands",
                in_quotes(comma.example), in_quotes(point.example), point.line);
  }
  const Mark& used = comma.line != 0 || !semicolons ? comma : point;
  if (used.line != 0 && !used.surely_decimal) {
    input_.fail(used.line,
                "the mark in {} may be decimal or mark thousands; set `decimal` to point or comma",
                in_quotes(used.example));
  }
}

}  // namespace bassir
