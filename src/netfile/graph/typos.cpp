#include "netfile/graph/typos.hpp"

#include <algorithm>

#include "netfile/input/cells.hpp"
#include "text/number.hpp"
#include "text/utf8.hpp"

namespace bassir {
namespace {

constexpr std::size_t most_shown = 5;

void warn_of_strays(const Input& input, const Labels& labels,
                    const std::vector<std::uint32_t>& names) {
  const std::size_t numbers = labels.size() - names.size();
  for (std::size_t i = 0; i < std::min(names.size(), most_shown); ++i) {
    input.warn(labels.line(names[i]), "the id {} stands among {} and may be a typo; it is a node",
               in_quotes(labels[names[i]]), counted(numbers, "whole number"));
  }
  if (names.size() > most_shown) input.warn(0, "{} more such ids", names.size() - most_shown);
}

// A lost separator joins two numbers into one that is far longer than the rest.
void warn_of_giant(const Input& input, const Labels& labels) {
  std::uint32_t longest = 0;
  std::size_t runner_up = 0;
  for (std::uint32_t j = 1; j < labels.size(); ++j) {
    runner_up = std::max(runner_up, std::min(labels[j].size(), labels[longest].size()));
    if (labels[j].size() > labels[longest].size()) longest = j;
  }
  if (labels.size() >= 100 && is_digits(labels[longest]) &&
      labels[longest].size() >= runner_up + 2) {
    input.warn(labels.line(longest),
               "the id {} is far larger than any other and may be a typo; it is a node",
               in_quotes(labels[longest]));
  }
}

std::string_view oddity_of(std::string_view name) {
  if (is_missing_word(name)) return "a missing value";
  if (is_spreadsheet_error(name)) return "a spreadsheet's error";
  if (name.find(" # ") != std::string_view::npos) return "a name with a comment";
  if (name.find('.') != std::string_view::npos && parse_real(name)) return "a weight";
  return "";
}

void warn_of_oddity(const Input& input, const Labels& labels,
                    const std::vector<std::uint32_t>& names) {
  for (const std::uint32_t j : names) {
    if (const std::string_view oddity = oddity_of(labels[j]); !oddity.empty()) {
      input.warn(labels.line(j), "the id {} looks like {}; it is a node", in_quotes(labels[j]),
                 oddity);
      return;
    }
  }
}

void warn_of_twins(const Input& input, const Labels& labels) {
  Labels forms;
  std::vector<std::uint32_t> owners;
  for (std::uint32_t j = 0; j < labels.size(); ++j) {
    if (is_digits(labels[j]) && labels[j][0] != '0') continue;
    const std::string form = folded(labels[j]);
    if (form == labels[j]) continue;
    const std::uint32_t first = forms.add(form, 0);
    if (first == owners.size()) owners.push_back(labels.find(form).value_or(j));
    if (const std::uint32_t twin = owners[first]; twin != j) {
      input.warn(labels.line(j),
                 "{} differs from {} of line {} only in case, accents, spaces, a full stop or "
                 "leading zeros; they are "
                 "two nodes",
                 in_quotes(labels[j]), in_quotes(labels[twin]), labels.line(twin));
      return;
    }
  }
}

}  // namespace

std::string folded(std::string_view label) {
  // The letters of U+00C0 to U+017F without their accents.
  constexpr std::string_view bare =
      "aaaaaaaceeeeiiiidnooooo*ouuuuytsaaaaaaaceeeeiiiidnooooo/ouuuuyty"
      "aaaaaaccccccccddddeeeeeeeeeegggggggghhhhiiiiiiiiiiiijjkkklllllll"
      "lllnnnnnnnnnoooooooorrrrrrssssssssttttttuuuuuuuuuuuuwwyyyzzzzzzs";
  static_assert(bare.size() == 0x180 - 0xC0);
  if (is_digits(label))
    label.remove_prefix(std::min(label.find_first_not_of('0'), label.size() - 1));
  if (label.ends_with('.')) label.remove_suffix(1);
  std::string text;
  while (!label.empty()) {
    const auto [code, length] = first_character(label);
    if (code >= 0xC0 && code < 0x180) {
      text += bare[code - 0xC0];
    } else if (code > 0xFF00 && code < 0xFF5F) {  // full width
      text += static_cast<char>(code - 0xFEE0);
    } else if (code != ' ' && code != 0xA0 && (code < 0x300 || code >= 0x370)) {  // nor an accent
      text += label.substr(0, length);
    }
    label.remove_prefix(length);
  }
  return lower_case(text);
}

void warn_of_typos(const Input& input, const Labels& labels) {
  std::vector<std::uint32_t> names;
  for (std::uint32_t j = 0; j < labels.size(); ++j) {
    if (!is_digits(labels[j])) names.push_back(j);
  }
  if (10 * names.size() <= labels.size()) {
    warn_of_strays(input, labels, names);
    warn_of_giant(input, labels);
  } else {
    warn_of_oddity(input, labels, names);
  }
  warn_of_twins(input, labels);
}

}  // namespace bassir
