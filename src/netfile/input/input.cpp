#include "netfile/input/input.hpp"

#include <algorithm>

namespace bassir {

void check_calculated(const Input& input, std::string_view cell, std::uint64_t line) {
  if (cell != uncalculated) return;
  input.fail(line,
             "a formula that is needed was never calculated, so its stored result is 0; open the "
             "workbook in a spreadsheet, recalculate it and save it again");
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
  check("source", !options.source.empty(), {edge_list, adjacency_list, node_link});
  check("target", !options.target.empty(), {edge_list, adjacency_list, node_link});
  check("weight", !options.weight.empty(), {edge_list, graphml, gml, gexf, node_link});
  check("bipartite", options.bipartite.has_value(),
        {edge_list, adjacency_list, matrix, matrix_market});
  check("node_names", options.node_names.has_value(), {graphml, gml, pajek, gexf, node_link});
  check("tie", !options.tie.empty(), {edge_list});
  check("transpose", options.transpose.has_value(), {edge_list});
  check("margins", options.margins.has_value(), {edge_list, matrix});
  check("relation", !options.relation.empty(), {pajek});
  if (options.source.empty() != options.target.empty())
    input.fail(0, "set both `source` and `target`, or neither");
  if (!options.no_tie.empty() && is_among(options.tie, {"", "none"}))
    input.fail(0, "`no_tie` needs a column in `tie`");
  if (!options.weighted && (!options.weight.empty() || options.repeats)) {
    input.fail(0, "`{}` needs `weighted: true`", options.repeats ? "repeats" : "weight");
  }
}

}  // namespace bassir
