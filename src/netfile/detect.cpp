#include "netfile/detect.hpp"

#include <algorithm>

#include "netfile/limits.hpp"

namespace bassir {
namespace {

constexpr std::size_t absent = std::string_view::npos;
constexpr std::size_t sniffed_bytes = 1 << 16;

bool starts_with_word(std::string_view text, std::string_view word, std::string_view then) {
  if (!text.starts_with(word)) return false;
  const std::size_t next = text.find_first_not_of(" \t\n", word.size());
  return next != absent && then.find(text[next]) != absent;
}

void refuse_other_formats(const Input& input, std::string_view text) {
  const std::string_view line = trimmed(text.substr(0, text.find('\n')));
  const auto refuse = [&](std::string_view what) {
    input.fail(0,
               "this looks like {}, which is not read; save the network as GraphML or an edge list",
               what);
  };
  if (text.starts_with("<!doctype html") || text.starts_with("<html")) {
    input.fail(0, "this is a web page; download the network file itself");
  }
  if (text.starts_with("version https://git-lfs")) {
    input.fail(0, "this is a Git LFS pointer; fetch the network file itself");
  }
  if (text.starts_with("<?xml") || text.starts_with("<gexf")) refuse("GEXF or other XML");
  if (starts_with_word(text, "{", "\"'") || starts_with_word(text, "[", "[{\"")) refuse("JSON");
  if ((line.starts_with("digraph") || line.starts_with("graph") || line.starts_with("strict ")) &&
      text.substr(0, line.size() + 3).find('{') != absent && !line.ends_with('}')) {
    refuse("Graphviz DOT");
  }
  if (line.starts_with("nodedef>")) refuse("GDF");
  if (text.starts_with("dl") &&
      starts_with_word(text.substr(std::min(text.find('n'), text.size())), "n", "=")) {
    refuse("UCINET DL");
  }
}

}  // namespace

std::optional<FileFormat> announced_format(const Input& input) {
  const std::string top = lower_case(std::string_view(input.file.text).substr(0, sniffed_bytes));
  std::size_t statements = 0;
  for (std::string_view rest = top; statements <= max_title_lines;) {
    rest.remove_prefix(std::min(rest.find_first_not_of(" \t\n"), rest.size()));
    if (rest.empty()) break;
    if (rest.starts_with("%%matrixmarket") || rest.starts_with("%matrixmarket")) {
      return FileFormat::matrix_market;
    }
    if (rest.starts_with('<') && rest.find("<graphml") != absent) return FileFormat::graphml;
    if (rest.starts_with("*vertices") || rest.starts_with("*network")) return FileFormat::pajek;
    const std::string_view line = rest.substr(0, rest.find('\n'));
    if (!line.starts_with('#') && !line.starts_with('%')) {
      const std::size_t graph =
          line.starts_with("creator") ? line.rfind("graph", line.find('[')) : 0;
      if (graph != absent && starts_with_word(rest.substr(graph), "graph", "["))
        return FileFormat::gml;
      if (statements++ == 0) refuse_other_formats(input, rest);
    }
    rest.remove_prefix(line.size());
  }
  const std::string name = lower_case(input.file.name);
  if (name.ends_with(".adjlist") || name.ends_with(".adjlist.gz"))
    return FileFormat::adjacency_list;
  return std::nullopt;
}

void check_options_apply(const Input& input, FileFormat format) {
  const FileOptions& options = input.options;
  const bool edge_list = format == FileFormat::edge_list;
  const bool table =
      edge_list || format == FileFormat::adjacency_list || format == FileFormat::matrix;
  const bool attributes = format == FileFormat::graphml || format == FileFormat::gml;
  const auto check = [&](std::string_view option, bool is_set, bool applies) {
    if (!is_set || applies) return;
    input.fail(0, "`{}` does not apply to the format {}", option,
               file_format_names[static_cast<std::size_t>(format)]);
  };
  check("header", options.header.has_value(), table);
  check("skip", options.skip.has_value(), table);
  check("separator", options.separator.has_value(), table);
  check("source", !options.source.empty(), edge_list);
  check("target", !options.target.empty(), edge_list);
  check("weight", !options.weight.empty(), edge_list || attributes);
  check("bipartite", options.bipartite.has_value(), table || format == FileFormat::matrix_market);
  check("node_names", options.node_names.has_value(), attributes || format == FileFormat::pajek);
  if (!options.weighted && (!options.weight.empty() || options.repeats)) {
    input.fail(0, "`{}` needs `weighted: true`", options.repeats ? "repeats" : "weight");
  }
}

}  // namespace bassir
