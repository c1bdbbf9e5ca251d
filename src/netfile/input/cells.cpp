#include "netfile/input/cells.hpp"

#include <algorithm>
#include <string>

#include "text/words.hpp"

namespace bassir {
namespace {

bool starts_with_any(std::string_view text, std::initializer_list<std::string_view> starts) {
  return std::any_of(starts.begin(), starts.end(),
                     [&](std::string_view start) { return text.starts_with(start); });
}

}  // namespace

bool is_missing_word(std::string_view cell) {
  return is_among(cell,
                  {"NA", "NaN", "nan", "NULL", "null", "None", "N/A", "n/a", "<NA>", "#N/A", "."});
}

bool is_spreadsheet_error(std::string_view text) {
  return starts_with_any(text, {"#N/A", "#REF!", "#NAME?", "#DIV/0!", "#VALUE!", "#NUM!"});
}

std::optional<bool> yes_or_no(std::string_view cell) {
  if (cell.empty() || cell.size() > 6 || cell[0] < 'A') return std::nullopt;
  const std::string word = lower_case(cell);
  if (is_among(word, {"true", "yes", "y", "t", "wahr", "ja", "vrai", "oui"})) return true;
  if (is_among(word, {"false", "no", "n", "f", "falsch", "nein", "faux", "non"})) return false;
  return std::nullopt;
}

std::string_view entry_text(std::string_view cell) {
  if (cell.empty()) return "0";
  // A single letter may as well be a label.
  const auto flag = cell.size() > 1 ? yes_or_no(cell) : std::nullopt;
  return !flag ? cell : *flag ? "1" : "0";
}

bool is_date(std::string_view cell) {
  std::string shape;  // with one 9 for a short run of digits, and Y for a run of four
  for (std::size_t at = 0; at < cell.size() && shape.size() < 5;) {
    const std::size_t run = std::min(cell.find_first_not_of("0123456789", at), cell.size()) - at;
    shape += run == 0 ? cell[at] : run <= 2 ? '9' : run == 4 ? 'Y' : '?';
    at += std::max<std::size_t>(run, 1);
  }
  return is_among(shape, {"Y-9-9", "Y/9/9", "9/9/9", "9/9/Y", "9.9.Y", "9-9-Y", "9:9:9", "9:9"});
}

std::optional<bool> stated_direction(std::string_view cell) {
  const std::string text = lower_case(cell);
  if (is_among(text, {"->", "-->", "=>", "→", "有向", "有向的"})) return true;
  if (is_among(text, {"--", "<->", "↔", "mutual", "无向", "无向的", "無向"})) return false;
  const auto is_directed = [](std::string_view word) {
    return is_among(word, {"directed",   "orienté",    "orientée",    "dirigé",      "dirigée",
                           "dirigido",   "dirigida",   "direcionado", "direcionada", "orientato",
                           "orientata",  "diretto",    "diretta",     "gerichtet",   "gericht",
                           "skierowana", "skierowany", "orientovaná", "orientovaný", "riktad"}) ||
           starts_with_any(word, {"Ориентирован", "ориентирован", "Направлен", "направлен"});
  };
  if (is_directed(text)) return true;
  for (const std::string_view no :
       {"un", "non", "no", "não", "not", "on", "nie", "ne", "in", "o", "Не", "не"}) {
    if (!text.starts_with(no)) continue;
    std::string_view rest = std::string_view(text).substr(no.size());
    if (rest.starts_with(' ') || rest.starts_with('-')) rest.remove_prefix(1);
    if (is_directed(rest)) return false;
  }
  return std::nullopt;
}

}  // namespace bassir
