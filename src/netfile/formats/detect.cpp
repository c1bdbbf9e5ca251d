#include "netfile/formats/readers.hpp"

#include <algorithm>

#include "netfile/input/labels.hpp"
#include "netfile/input/limits.hpp"
#include "netfile/table/rows.hpp"

namespace bassir {
namespace {

constexpr std::size_t absent = std::string_view::npos;
constexpr std::size_t sniffed_bytes = 1 << 16;

bool starts_with_word(std::string_view text, std::string_view word, std::string_view then) {
  if (!text.starts_with(word)) return false;
  const std::size_t next = text.find_first_not_of(" \t\n", word.size());
  return next != absent && then.find(text[next]) != absent;
}

[[noreturn]] void refuse_format(const Input& input, std::string_view what,
                                std::string_view advice) {
  input.fail(0, "this looks like {}, which is not read; {}", what, advice);
}

// The name of the first element, without its prefix.
std::string_view xml_root(std::string_view text) {
  for (std::size_t at = 0; (at = text.find('<', at)) != absent && ++at < text.size();) {
    if (text.substr(at).starts_with("!--")) at = text.find("-->", at);
    if (at == absent || text[at] == '?' || text[at] == '!' || text[at] == '-') continue;
    const std::string_view name = text.substr(at, text.find_first_of(" \t\n/>", at) - at);
    return name.substr(name.find(':') + 1);
  }
  return "";
}

// Nodes may be named <a> or <http://...> as well.
std::optional<FileFormat> xml_format(const Input& input, std::string_view text) {
  const std::string_view root = xml_root(text);
  if (root == "graphml") return FileFormat::graphml;
  if (root == "gexf") return FileFormat::gexf;
  if (root == "html" || text.starts_with("<!doctype html")) {
    input.fail(0, "this is a web page; download the network file itself");
  }
  if (root == "workbook")
    refuse_format(input, "an Excel 2003 XML workbook", "save it as .xlsx or CSV");
  if (root == "graph") refuse_format(input, "XGMML", "open it in Cytoscape and export GraphML");
  if (text.starts_with("<?xml")) {
    refuse_format(input, "XML other than GraphML and GEXF", "save the network as one of those");
  }
  return std::nullopt;
}

bool is_dot(std::string_view text, std::string_view line) {
  const std::string_view word = line.substr(0, line.find_first_of(" \t{"));
  const std::size_t brace = text.substr(0, line.size() + 3).find('{');
  // An edge as networkx writes it may start with a node named graph: graph tree {}
  return is_among(word, {"digraph", "graph", "strict"}) && brace != absent &&
         !is_dictionary(line.substr(std::min(brace, line.size())));
}

bool is_ucinet(std::string_view text) {
  if (!text.starts_with("dl") || text.find_first_of(" ,\t\n") != 2) return false;
  const std::string_view rest =
      text.substr(std::min(text.find_first_not_of(" ,\t\n", 2), text.size()));
  return starts_with_word(rest, "n", "=") || text.find("data:") != absent;
}

// As in "IGRAPH 1a2b3c4 UN-- 4 3 --", or only the edges below that: "[1] 1--2 2--3".
bool is_printed_by_igraph(std::string_view line) {
  if (line.starts_with("igraph ")) return line.find(" --") != absent;
  return line.starts_with("+ edges") ||
         (line.starts_with("[1] ") && (line.find("--") != absent || line.find("->") != absent));
}

void refuse_other_formats(const Input& input, std::string_view text) {
  const std::string_view line = trimmed(text.substr(0, text.find('\n')));
  const std::string_view by_gephi = "open it in Gephi and export GraphML";
  if (text.starts_with("version https://git-lfs")) {
    input.fail(0, "this is a Git LFS pointer; fetch the network file itself");
  }
  if (is_dot(text, line)) refuse_format(input, "Graphviz DOT", "convert it with gv2gml");
  if (line.starts_with("nodedef>")) refuse_format(input, "GDF", by_gephi);
  if (is_ucinet(text)) refuse_format(input, "UCINET DL", by_gephi);
  if (line.starts_with("*node data") || line.starts_with("*tie data"))
    refuse_format(input, "NetDraw VNA", by_gephi);
  if (line.starts_with("(tlp ")) refuse_format(input, "Tulip TLP", by_gephi);
  if (line == "leda.graph")
    refuse_format(input, "LEDA", "convert it with networkx.read_leda and write_graphml");
  if (line.starts_with(">>graph6<<") || line.starts_with(">>sparse6<<")) {
    refuse_format(input, "graph6 or sparse6",
                  "read it with networkx, and save it with write_graphml");
  }
  if (is_printed_by_igraph(line))
    refuse_format(input, "a graph as igraph prints it", "save it with write_graph as GraphML");
  if (line.starts_with("structure(") || text.starts_with("a\n3\n2") ||
      text.starts_with("a\n2\n1")) {
    refuse_format(input, "an R object as text",
                  "load it in R, and save it with write.csv or igraph's write_graph");
  }
}

// Each node and its label, a line with only a #, and then edges between those nodes.
bool is_tgf(const Input& input) {
  const std::string_view text = input.file.text;
  std::size_t mark = 0;
  while ((mark = text.find("#\n", mark + 1)) != absent && text[mark - 1] != '\n') continue;
  if (mark == absent) return false;
  const std::uint64_t divider = line_of(text, mark);
  Labels nodes;
  Labels labels;
  std::size_t edges = 0;
  Rows rows(input, {});
  for (Row row; rows.next(row);) {
    if (row.line > divider) {
      if (!nodes.find(row[0]) || !nodes.find(row[1])) return false;
      ++edges;
      continue;
    }
    const std::uint32_t known = nodes.size();
    if (nodes.add(row[0], 0) != known) return false;
    if (row[1] != row[0]) labels.add(row[1], 0);
  }
  for (std::uint32_t j = 0; j < labels.size(); ++j) {
    if (nodes.find(labels[j])) return false;
  }
  return edges > 0;
}

// `uniq -c` puts a count, seven characters wide, and a space before rows of any separator.
bool has_count_before_other_separator(std::string_view text) {
  constexpr std::size_t width = 7;
  const std::string_view line = text.substr(0, text.find('\n'));
  return line.size() > width && line[0] == ' ' && line[width - 1] != ' ' && line[width] == ' ' &&
         is_digits(trimmed(line.substr(0, width))) &&
         line.find_first_not_of(" ,;|\t", width) == width + 1 &&
         line.find_first_of(",;|\t", width) != absent;
}

// These look like tables, and one who names the columns has said how to read them.
void refuse_other_tables(const Input& input, std::string_view name) {
  if (!input.options.source.empty() || input.options.skip) return;
  const std::string_view text = input.file.text;
  Rows rows(input, {});
  Row first;
  if (!rows.next(first)) return;
  Row row;
  for (std::size_t seen = 0;
       seen < 100 && first.size() == 2 && is_digits(first[1]) && rows.next(row); ++seen) {
    if (row[1] != "{}" && !row[1].starts_with("{'")) continue;
    refuse_format(input, "networkx's multiline adjacency list",
                  "read it with read_multiline_adjlist, and save it with write_edgelist");
  }
  if (name.ends_with(".tgf") || is_tgf(input)) {
    refuse_format(input, "Trivial Graph Format (TGF)",
                  "open it in yEd and save GraphML, or keep only the lines below the #");
  }
  if (!input.options.separator && has_count_before_other_separator(text)) {
    refuse_format(input, "the output of `uniq -c`",
                  "give the rows as they were, with `weighted: true, repeats: sum` to count them");
  }
  for (const std::string_view problem : {"p edge ", "p col ", "p sp ", "p max "}) {
    const std::size_t at = text.substr(0, sniffed_bytes).find(problem);
    if (at != absent && (at == 0 || text[at - 1] == '\n') && (first[0] == "c" || at == 0) &&
        is_digits(text.substr(at + problem.size(), 1)) && first.size() != 3) {
      refuse_format(input, "DIMACS", "keep only the lines that start with e or a");
    }
  }
}

}  // namespace

std::optional<FileFormat> announced_format(const Input& input) {
  const std::string top = lower_case(std::string_view(input.file.text).substr(0, sniffed_bytes));
  std::size_t statements = 0;
  bool stamped_by_networkx = false;
  for (std::string_view rest = top; statements <= max_title_lines;) {
    rest.remove_prefix(std::min(rest.find_first_not_of(" \t\n"), rest.size()));
    if (rest.empty()) break;
    if (rest.starts_with("%%matrixmarket") || rest.starts_with("%matrixmarket")) {
      return FileFormat::matrix_market;
    }
    if (const auto xml = rest.starts_with('<') ? xml_format(input, rest) : std::nullopt) return xml;
    for (const std::string_view section : {"*vertices", "*network", "*partition", "*vector"}) {
      if (rest.starts_with(section)) return FileFormat::pajek;
    }
    const std::string_view line = rest.substr(0, rest.find('\n'));
    // Only its adjacency lists have a line such as "# GMT Mon Mar  2 09:30:00 2020".
    stamped_by_networkx = stamped_by_networkx || (statements == 0 && line.starts_with("# gmt ") &&
                                                  line.size() == 30 && line[19] == ':');
    if (!line.starts_with('#') && !line.starts_with('%') && !line.starts_with("//")) {
      const std::size_t graph =
          line.starts_with("creator") ? line.rfind("graph", line.find('[')) : 0;
      if (graph != absent && starts_with_word(rest.substr(graph), "graph", "["))
        return FileFormat::gml;
      if (statements == 0 &&
          (starts_with_word(rest, "{", "\"'") || starts_with_word(rest, "[", "[{\""))) {
        return FileFormat::node_link;
      }
      if (statements++ == 0) refuse_other_formats(input, rest);
    }
    rest.remove_prefix(line.size());
  }
  std::string name = lower_case(input.file.name);
  if (name.ends_with(".gz")) name.resize(name.size() - 3);
  refuse_other_tables(input, name);
  if (name.ends_with(".adjlist") || stamped_by_networkx) return FileFormat::adjacency_list;
  return std::nullopt;
}

}  // namespace bassir
