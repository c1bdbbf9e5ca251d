#include "netfile/input/question.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <type_traits>

#include "netfile/input/labels.hpp"
#include "text/number.hpp"
#include "text/words.hpp"

namespace bassir {
namespace {

constexpr std::size_t most_answers = 16;
constexpr int most_questions_in_a_row = 4;

std::string first_rows(std::string_view text, std::uint64_t line) {
  constexpr std::size_t most_lines = 5;
  std::string rows = text.empty() ? "" : "\n  The first rows:";
  for (std::uint64_t number = 1, shown = 0; shown < most_lines && !text.empty(); ++number) {
    const std::string_view row = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(row.size() + 1, text.size()));
    const bool remark = row.starts_with("# ") || row.starts_with('%');
    if (trimmed(row).empty() || (remark && number != line)) continue;
    const std::string quoted = in_quotes(row);
    rows += fmt::format("\n  {:>4} | {}", number, quoted.substr(1, quoted.size() - 2));
    ++shown;
  }
  return rows;
}

template <typename Value, typename... Names>
std::string spelled(const Value& value, const Names&... names) {
  if constexpr (requires { value.has_value(); }) {
    return spelled(value.value_or(typename Value::value_type()), names...);
  } else if constexpr (std::is_enum_v<Value>) {
    return std::string(names[static_cast<std::size_t>(value)]...);
  } else if constexpr (std::is_integral_v<Value>) {
    return fmt::format("{}", value);
  } else {
    const std::string& text = value;  // also of a path
    return is_digits(text) || is_among(text, {"NA", "none"}) ? text : as_yaml(text);
  }
}

/// Nothing if it would change an option that is set, unless `replaces`.
std::optional<FileOptions> with_added(FileOptions options, const FileOptions& added,
                                      bool replaces) {
  bool conflicts = false;
  for_each_option(
      [&]<typename Value>(std::string_view, Value& own, const Value& other, const auto&...) {
        if (other == Value()) return;
        conflicts = conflicts || (own != Value() && own != other);
        own = other;
      },
      options, added);
  return conflicts && !replaces ? std::nullopt : std::optional(options);
}

struct Trials {
  const FileOptions& given;
  const Trial& trial;
  std::uint64_t left;
  std::set<std::string> seen = {""};
  std::vector<std::string> sound = {}, suspect = {}, untried = {};  // lines of the message
  std::string failure = {};  // of a likely answer, to a file that may have a second fault

  void answer(const Question& question, const Answer& before, int depth) {
    for (const auto& [added, meaning] : question.answers) {
      // A sheet, a member or a key may have been misspelled.
      const auto options = with_added(before.options, added, !question.is_of_table);
      if (!options) continue;
      const Answer both = {*options, before.meaning + (depth > 1 ? ", and " : "") + meaning};
      const std::string pasted = to_paste(given, both.options);
      if (!seen.insert(pasted).second) continue;
      const std::string line = fmt::format("\n    `{}` {}", pasted, both.meaning);
      if (left == 0 || sound.size() == most_answers) {
        untried.push_back(line + " (not tried)");
        continue;
      }
      --left;
      try {
        const auto [size, suspicion] = trial(both.options);
        (suspicion.empty() ? sound : suspect)
            .push_back(fmt::format("{}: {}{}{}", line, size, suspicion.empty() ? "" : ", but ",
                                   suspicion));
      } catch (const Question& next) {
        const bool is_settled = std::string_view(next.what()) != question.what();
        if (is_settled && depth < most_questions_in_a_row) answer(next, both, depth + 1);
      } catch (const InputError& error) {
        if (failure.empty() && sound.empty())
          failure = fmt::format("\n  With {}, it fails: {}", pasted, error.what());
      }
    }
  }
};

}  // namespace

Question::Question(std::string_view file, std::uint64_t line, std::string_view doubt,
                   std::vector<Answer> offered, std::string_view table)
    : InputError(located(file, line, doubt) + first_rows(table, line)),
      answers(std::move(offered)),
      is_of_table(!table.empty()) {}

std::string with_answers(const Question& question, const FileOptions& options, const Trial& trial,
                         std::uint64_t most_trials) {
  Trials trials = {options, trial, most_trials};
  trials.answer(question, {options, ""}, 1);
  std::vector<std::string>& lines = trials.sound;
  for (const auto* more : {&trials.suspect, &trials.untried})
    lines.insert(lines.end(), more->begin(), more->end());
  std::string message = question.what();
  if (!lines.empty()) message += "\n  Add one of these to the network's options:";
  for (std::size_t i = 0; i < std::min(lines.size(), most_answers); ++i) message += lines[i];
  if (lines.size() > most_answers)
    message += fmt::format("\n    and {} more", lines.size() - most_answers);
  message += trials.failure;
  if (question.is_of_table)
    message += "\n  Or describe the table yourself, with `skip`, `header`, `source` and `target`.";
  return message;
}

std::string to_paste(const FileOptions& options, const FileOptions& wanted) {
  std::string text;
  for_each_option(
      [&](std::string_view key, const auto& own, const auto& other, const auto&... names) {
        if (other == own || other == std::remove_cvref_t<decltype(other)>()) return;
        text += fmt::format("{}{}: {}", text.empty() ? "" : ", ", key, spelled(other, names...));
      },
      options, wanted);
  return text;
}

std::size_t choose_part(std::string_view file, std::string FileOptions::*option,
                        std::string_view wanted, std::string_view noun,
                        const std::vector<std::string>& names) {
  if (wanted.empty() && names.size() == 1) return 0;
  if (!wanted.empty() && std::count(names.begin(), names.end(), wanted) == 1) {
    return std::find(names.begin(), names.end(), wanted) - names.begin();
  }
  const std::uint64_t number = parse_unsigned(wanted).value_or(0);
  if (number >= 1 && number <= names.size()) return number - 1;
  std::vector<Answer> answers;
  for (std::size_t i = 0; i < names.size() && i < 1000; ++i) {
    const bool distinct =
        !names[i].empty() && std::count(names.begin(), names.end(), names[i]) == 1;
    answers.push_back({{}, fmt::format("for {} {}", noun, i + 1)});
    answers.back().options.*option = distinct ? names[i] : std::to_string(i + 1);
  }
  const std::string pasted = to_paste({}, answers.at(0).options);
  const std::string key = pasted.substr(0, pasted.find(':'));
  throw Question(
      file, 0,
      wanted.empty()
          ? fmt::format("the file has {}; set `{}`", counted(names.size(), noun), key)
          : fmt::format("`{}` is {}, which names no single {}", key, in_quotes(wanted), noun),
      answers);
}

}  // namespace bassir
