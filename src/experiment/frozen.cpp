#include "experiment/frozen.hpp"

#include <fmt/format.h>

#include <string_view>

#include "base/error.hpp"
#include "experiment/surroundings.hpp"

namespace bassir {
namespace {

constexpr std::string_view input_mark = "# input ";
constexpr std::string_view text_mark = "# frozen by bassir\n";

bool still_reads(const std::filesystem::path& path, std::string_view text) {
  try {
    return std::filesystem::is_regular_file(path) &&
           read_text_file(path, experiment_text).text == text;
  } catch (const std::exception&) {
    return false;
  }
}

}  // namespace

std::string freeze(const TextFile& file, const Settings& settings) {
  std::string frozen;
  for (const InputFile& input : settings.inputs) {
    frozen += fmt::format("{}{} {}\n", input_mark, input.checksum, input.path);
  }
  return fmt::format("{}{}{}", frozen, text_mark, file.text);
}

Experiment load_frozen(const std::filesystem::path& frozen, const std::filesystem::path& path,
                       const std::vector<std::string>& overrides, const CellFilter& choice) {
  const std::string bytes = read_bytes(frozen, limits::expanded_bytes);
  std::string_view rest = bytes;
  Settings then;
  while (rest.starts_with(input_mark)) {
    const std::size_t space = rest.find(' ', input_mark.size()), end = rest.find('\n');
    if (end == rest.npos || space > end) break;
    then.inputs.push_back({std::string(rest.substr(space + 1, end - space - 1)),
                           std::string(rest.substr(input_mark.size(), space - input_mark.size())),
                           ""});
    rest.remove_prefix(end + 1);
  }
  if (!rest.starts_with(text_mark)) {
    throw InputError(frozen.string() + ": expected the file that bassir plan --freeze writes");
  }
  rest.remove_prefix(text_mark.size());

  Experiment experiment =
      parse_experiment(decode_text(path.string(), std::string(rest), experiment_text), overrides,
                       {.folder = path.parent_path(), .choice = choice});
  if (const auto input = changed_input(then, experiment.settings)) {
    throw InputError(fmt::format(
        "the input file {} has changed since {} was submitted; put it back, or submit again",
        *input, path.string()));
  }
  if (!still_reads(path, rest)) {
    experiment.notes.push_back(
        {"note",
         path.string() + " has changed since it was submitted; this job runs it as it was"});
  }
  return experiment;
}

}  // namespace bassir
