#include "text/words.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <numeric>
#include <vector>

namespace bassir {
namespace {

constexpr std::size_t longest_quote = 60;

// Insertions, deletions, changes and swaps of neighbours count one each.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> older(b.size() + 1);
  std::vector<std::size_t> old(b.size() + 1);
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (std::size_t i = 1; i <= a.size(); ++i) {
    older.swap(old);
    old.swap(row);
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      row[j] = std::min({old[j] + 1, row[j - 1] + 1, old[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        row[j] = std::min(row[j], older[j - 2] + 1);
      }
    }
  }
  return row.back();
}

}  // namespace

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  return lower;
}

std::string_view trimmed(std::string_view text) {
  constexpr std::array<std::string_view, 7> spaces = {" ",      "\t",     "\u00A0", "\u202F",
                                                      "\u200B", "\u3000", "\uFEFF"};
  const auto visible = [](char c) { return c > ' ' && c <= '~'; };
  std::size_t before = 0;
  while (!text.empty() && text.size() != before &&
         !(visible(text.front()) && visible(text.back()))) {
    before = text.size();
    for (const std::string_view space : spaces) {
      if (text.starts_with(space)) text.remove_prefix(space.size());
      if (text.ends_with(space)) text.remove_suffix(space.size());
    }
  }
  return text;
}

std::string in_quotes(std::string_view text) {
  std::string shown = "'";
  for (const char c : text) {
    const auto byte = static_cast<unsigned char>(c);
    if (shown.size() > longest_quote && (byte & 0xC0) != 0x80) return shown + "...'";
    if (c == '\t') {
      shown += "\\t";
    } else if (byte < 0x20 || byte == 0x7F) {
      shown += fmt::format("\\x{:02x}", byte);
    } else {
      shown += c;
    }
  }
  return shown + "'";
}

std::string as_yaml(std::string_view text) {
  std::string quoted = "\"";
  for (const char c : text) {
    if (c == '"' || c == '\\') quoted += '\\';
    // A backtick would end the option in a message.
    const bool plain = static_cast<unsigned char>(c) >= 0x20 && c != 0x7F && c != '`';
    quoted += plain ? std::string(1, c) : fmt::format("\\x{:02x}", static_cast<int>(c));
  }
  return quoted + '"';
}

bool is_among(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::find(words.begin(), words.end(), word) != words.end();
}

std::string did_you_mean(std::string_view word, std::span<const std::string_view> choices) {
  if (word.size() > longest_quote) return "";
  const std::string typed = lower_case(word);
  std::size_t nearest = 1 + std::min<std::size_t>((typed.size() + 1) / 3, 3);
  std::string hint;
  for (const std::string_view choice : choices) {
    if (std::max(choice.size(), typed.size()) - std::min(choice.size(), typed.size()) >= nearest) {
      continue;
    }
    const std::size_t distance = edit_distance(typed, lower_case(choice));
    if (distance < nearest) {
      nearest = distance;
      hint = fmt::format("; did you mean {}?", in_quotes(choice));
    }
  }
  return hint;
}

std::string counted(std::uint64_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::uint64_t line_of(std::string_view text, std::size_t offset) {
  const std::string_view before = text.substr(0, offset);
  return 1 + std::count(before.begin(), before.end(), '\n');
}

std::string located(std::string_view file, std::uint64_t line, std::string_view message) {
  if (line == 0) return fmt::format("{}: {}", file, message);
  return fmt::format("{}:{}: {}", file, line, message);
}

}  // namespace bassir
