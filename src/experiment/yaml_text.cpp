#include "experiment/yaml_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

#include "base/error.hpp"
#include "experiment/limits.hpp"
#include "text/encoding.hpp"
#include "text/words.hpp"

namespace bassir {
namespace {

constexpr std::string_view no_break_space = "\u00A0";

std::string_view take_line(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(line.size() + 1, text.size()));
  return line;
}

void check_line(std::string_view line, const Place& place) {
  for (const char c : line) {
    if (static_cast<unsigned char>(c) < ' ' && c != '\t') {
      place.fail(fmt::format("the control character {}; expected text", in_quotes({&c, 1})));
    }
  }
  if (line.substr(0, line.find_first_not_of(" \t")).find('\t') != std::string_view::npos) {
    place.fail("a tab in the indent; YAML indents with spaces");
  }
}

// The parser holds all of a bracket's text before it reports any nesting. This count is blind to
// quotes, so it only stops what is far past the limit.
void count_brackets(std::string_view line, std::uint64_t& open, const Place& place) {
  for (const char c : line) {
    if (c == '[' || c == '{') ++open;
    if ((c == ']' || c == '}') && open > 0) --open;
  }
  check_nesting(open / limits::text_bytes, place);
}

}  // namespace

void prepare_yaml(std::string& text, const Place& start) {
  std::string spaced;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const bool no_break = std::string_view(text).substr(i).starts_with(no_break_space);
    spaced += no_break ? ' ' : text[i];
    if (no_break) i += no_break_space.size() - 1;
  }
  text.clear();
  Place place = start;
  std::uint64_t open_brackets = 0;
  for (std::string_view rest = spaced; !rest.empty(); place.line += start.line == 0 ? 0 : 1) {
    const std::string_view line = take_line(rest);
    // The parser stumbles on a tab before a comment, and on a line of tabs.
    if (const std::string_view words = trimmed(line); !words.empty() && words.front() != '#') {
      check_line(line, place);
      count_brackets(line, open_brackets, place);
      text += line.substr(0, line.find_last_not_of(" \t") + 1);
    }
    text += '\n';
  }
  // It overlooks a quote that is never closed if the text stops at a line end.
  text += '#';
}

void check_nesting(std::uint64_t depth, const Place& place) {
  if (depth <= limits::nesting) return;
  place.fail(fmt::format("lists and maps nest more than {} deep, the limit", limits::nesting));
}

std::string explain_syntax(std::string_view complaint, std::string_view text, std::size_t line) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 7> causes = {{
      {"end of sequence flow", "a '[' is not closed, here or above, or a comma is missing"},
      {"end of map flow", "a '{' is not closed, here or above, or a comma is missing"},
      {"illegal map value", "check the indent, and the colon and space after the key above"},
      {"end of map", "check the indent"},
      {"end of sequence", "check the indent"},
      {"illegal EOF", "a quote is not closed, here or above"},
      {"unknown escape", "put a text that has backslashes in single quotes"},
  }};
  for (std::size_t skipped = 0; skipped < line; ++skipped) take_line(text);
  const std::string_view shown = trimmed(take_line(text));
  std::string message = "not valid YAML";
  if (!shown.empty() && shown != "#") message += " at " + in_quotes(shown);
  for (const auto& [symptom, cause] : causes) {
    if (complaint.starts_with(symptom)) return fmt::format("{}: {}", message, cause);
  }
  return fmt::format("{}: {}", message, complaint);
}

bool is_utf8(std::string_view bytes) {
  TextFile file;
  file.text = bytes;
  try {
    convert_to_utf8(file, "UTF-8");
  } catch (const InputError&) {
    return false;
  }
  return file.text == bytes;
}

}  // namespace bassir
