#include "netfile/input/input.hpp"

#include <algorithm>

#include "text/number.hpp"

namespace bassir {

void ask(std::string_view file, std::uint64_t line, std::string_view doubt,
         const std::vector<Answer>& answers, std::string_view text) {
  constexpr std::size_t most_lines = 5;
  constexpr std::size_t most_answers = 12;
  std::string message = located(file, line, doubt);
  if (!text.empty()) message += "\n  The first rows:";
  for (std::uint64_t number = 1, shown = 0; shown < most_lines && !text.empty(); ++number) {
    const std::string_view row = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(row.size() + 1, text.size()));
    const bool remark = row.starts_with("# ") || row.starts_with('%');
    if (trimmed(row).empty() || (remark && number != line)) continue;
    const std::string quoted = in_quotes(row);
    message += fmt::format("\n  {:>4} | {}", number, quoted.substr(1, quoted.size() - 2));
    ++shown;
  }
  message += "\n  Add one of these to the network's options:";
  for (std::size_t i = 0; i < std::min(answers.size(), most_answers); ++i) {
    message += fmt::format("\n    `{}` {}", answers[i].options, answers[i].meaning);
  }
  if (answers.size() > most_answers)
    message += fmt::format("\n    and {} more", answers.size() - most_answers);
  throw InputError(message);
}

std::size_t choose_part(std::string_view file, std::string_view option, std::string_view wanted,
                        std::string_view noun, const std::vector<std::string>& names) {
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
    answers.push_back(
        {fmt::format("{}: {}", option, distinct ? as_yaml(names[i]) : std::to_string(i + 1)),
         fmt::format("for {} {}", noun, i + 1)});
  }
  ask(file, 0,
      wanted.empty()
          ? fmt::format("the file has {}; set `{}`", counted(names.size(), noun), option)
          : fmt::format("`{}` is {}, which names no single {}", option, in_quotes(wanted), noun),
      answers);
}

void check_options_apply(const Input& input, FileFormat format) {
  using enum FileFormat;
  const FileOptions& options = input.options;
  const auto check = [&](std::string_view option, bool is_set,
                         std::initializer_list<FileFormat> formats) {
    if (!is_set || std::find(formats.begin(), formats.end(), format) != formats.end()) return;
    input.fail(0, "`{}` does not apply to the format {}", option,
               file_format_names[static_cast<std::size_t>(format)]);
  };
  const auto tables = {edge_list, adjacency_list, matrix};
  check("header", options.header.has_value(), tables);
  check("skip", options.skip.has_value(), tables);
  check("separator", options.separator.has_value(), tables);
  check("missing", !options.missing.empty(), tables);
  check("source", !options.source.empty(), {edge_list, adjacency_list});
  check("target", !options.target.empty(), {edge_list, adjacency_list});
  check("weight", !options.weight.empty(), {edge_list, graphml, gml, gexf, node_link});
  check("bipartite", options.bipartite.has_value(),
        {edge_list, adjacency_list, matrix, matrix_market});
  check("node_names", options.node_names.has_value(), {graphml, gml, pajek, gexf, node_link});
  check("tie", !options.tie.empty(), {edge_list});
  check("transpose", options.transpose.has_value(), {edge_list});
  check("margins", options.margins.has_value(), {matrix});
  check("relation", !options.relation.empty(), {pajek});
  if (!options.no_tie.empty() && is_among(options.tie, {"", "none"}))
    input.fail(0, "`no_tie` needs a column in `tie`");
  if (!options.weighted && (!options.weight.empty() || options.repeats)) {
    input.fail(0, "`{}` needs `weighted: true`", options.repeats ? "repeats" : "weight");
  }
}

}  // namespace bassir
