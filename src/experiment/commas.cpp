#include "experiment/commas.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <string_view>

#include "text/words.hpp"

namespace bassir {
namespace {

bool is_digit(char c) { return c >= '0' && c <= '9'; }

// Whether "left,right" has the shape of a number.
bool could_join(std::string_view left, std::string_view right) {
  return !left.empty() && std::all_of(left.begin(), left.end(), is_digit) && !right.empty() &&
         is_digit(right.front()) && right.find('.') == std::string_view::npos;
}

bool has_leading_zero(std::string_view text) {
  return text.size() > 1 && text[0] == '0' && is_digit(text[1]);
}

}  // namespace

void check_commas(const std::vector<CommaRun>& runs, YamlNode::Kind kind, const std::string& key,
                  Notes& notes) {
  // As in [0, 0,25, 0,5], where the commas that separate have a space.
  const bool in_pairs =
      runs.size() > 1 && std::all_of(runs.begin(), runs.end(),
                                     [](const CommaRun& run) { return run.pieces.size() <= 2; });
  const std::string prefix = key.empty() ? "" : key + ": ";
  for (const auto& [place, pieces] : runs) {
    for (std::size_t i = 1; i < pieces.size(); ++i) {
      if (!could_join(pieces[i - 1], pieces[i])) continue;
      const std::string typed = in_quotes(pieces[i - 1] + "," + pieces[i]);
      if (kind == YamlNode::Kind::map || in_pairs || has_leading_zero(pieces[i])) {
        place.fail(
            fmt::format("{}{} has a decimal comma or a thousands separator; expected numbers like "
                        "0.05 and 10000, and a space after a comma that separates two",
                        prefix, typed));
      }
      if (pieces.size() == 2 && pieces[0].size() == 1) {
        notes.warn(place.say(
            fmt::format("{}{} is read as two values; for one, write it without the comma or with a "
                        "decimal point",
                        prefix, typed)));
      }
    }
  }
}

}  // namespace bassir
