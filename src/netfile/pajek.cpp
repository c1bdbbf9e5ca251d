#include <utility>

#include "netfile/outline.hpp"
#include "netfile/readers.hpp"
#include "text/number.hpp"

namespace bassir {
namespace {

enum class Section : std::uint8_t { preamble, vertices, pairs, lists, matrix, other };

class PajekOutliner {
 public:
  PajekOutliner(const Input& input, Listing& listing) : input_(input), listing_(listing) {}

  void read() {
    Rows rows(input_, {});
    for (Row row; rows.next(row);) {
      if (row[0].starts_with('*')) {
        start_section(row);
      } else if (section_ == Section::preamble) {
        warn_of_title(input_, row);
      } else if (section_ == Section::vertices) {
        read_vertex(row);
      } else if (section_ == Section::pairs) {
        add_edge(row, vertex(row, row[0]), vertex(row, row[1]), weight_in(row));
      } else if (section_ == Section::lists) {
        read_list(row);
      } else if (section_ == Section::matrix) {
        read_matrix_row(row);
      }
    }
    end_section(0);
    if (size_line_ == 0) input_.fail(0, "expected a line '*Vertices N'");
    ParsedGraph graph = parse_with_igraph(input_, FileFormat::pajek, outline_);
    graph.weights = std::move(weights_);
    list_parsed(input_, graph, outline_, NodeNames::label, listing_);
  }

 private:
  void start_section(const Row& row) {
    end_section(row.line);
    const std::string name = lower_case(row[0].substr(1));
    if (name == "network" && size_line_ == 0) return;
    if (name == "vertices" && size_line_ == 0) return start_vertices(row);
    if (name == "vertices" && section_ == Section::other) return;
    if (name == "network" || name == "vertices") {
      input_.fail(row.line, "a second network starts here; expected one in a file");
    }
    if (size_line_ == 0)
      input_.fail(row.line, "expected '*Vertices N' before {}", in_quotes(row[0]));
    if (name == "partition" || name == "vector" || name == "permutation" || name == "cluster") {
      input_.warn(row.line, "the section {} is not used", in_quotes(row[0]));
      section_ = Section::other;
      return;
    }
    if (name != "arcs" && name != "edges" && name != "arcslist" && name != "edgeslist" &&
        name != "matrix") {
      input_.fail(row.line,
                  "the section is {}; expected *Arcs, *Edges, *Arcslist, *Edgeslist or *Matrix",
                  in_quotes(row[0]));
    }
    section_ = name == "matrix"         ? Section::matrix
               : name.ends_with("list") ? Section::lists
                                        : Section::pairs;
    undirected_ = name.starts_with("edges") || (section_ == Section::matrix && first_mode_ > 0);
    entries_ = 0;
    outline_.text += "*Arcs\n";
  }

  void start_vertices(const Row& row) {
    const auto size = parse_unsigned(row[1]);
    const auto first_mode = parse_unsigned(row[2]);
    if (!size || first_mode > size)
      input_.fail(row.line, "expected '*Vertices N', not {}", in_quotes(row.text));
    check_declared_nodes(input_, *size, row.line);
    size_ = *size;
    first_mode_ = first_mode < size ? first_mode.value_or(0) : 0;
    size_line_ = row.line;
    section_ = Section::vertices;
    outline_.node_lines.assign(size_, size_line_);
    outline_.text = fmt::format("*Vertices {}\n", size_);
  }

  std::uint64_t matrix_height() const { return first_mode_ > 0 ? first_mode_ : size_; }
  std::uint64_t matrix_width() const { return size_ - first_mode_; }

  void end_section(std::uint64_t line) const {
    if (section_ != Section::matrix || entries_ == matrix_height() * matrix_width()) return;
    input_.fail(line, "the matrix has {} entries; expected {} by {}", entries_, matrix_height(),
                matrix_width());
  }

  std::uint64_t vertex(const Row& row, std::string_view field) const {
    const std::uint64_t number = parse_unsigned(field).value_or(0);
    if (number < 1 || number > size_) {
      input_.fail(row.line, "expected a vertex from 1 to {}, not {}", size_, in_quotes(field));
    }
    return number;
  }

  void read_vertex(const Row& row) {
    check_quotes(input_, row);
    const std::uint64_t j = vertex(row, row[0]);
    if (std::exchange(outline_.node_lines[j - 1], row.line) != size_line_) {
      input_.fail(row.line, "vertex {} is listed twice", j);
    }
    if (row[1].empty()) return;
    outline_.text += fmt::format("{} \"", j);
    for (const char c : row[1]) outline_.text += c == '"' ? "&#34;" : std::string(1, c);
    outline_.text += "\"\n";
  }

  // A word in its place starts the drawing options, as in "c Blue", or the times, as in [1-4].
  static std::string_view weight_in(const Row& row) {
    const std::string word = lower_case(row[2]);
    const bool option = row.size() > 3 && !word.empty() && word[0] >= 'a' && word[0] <= 'z';
    return option || word.starts_with('[') ? "" : row[2];
  }

  void add_edge(const Row& row, std::uint64_t from, std::uint64_t to, std::string_view weight) {
    outline_.text += fmt::format("{} {}\n", from, to);
    outline_.edge_lines.push_back(row.line);
    listing_.undirected.push_back(undirected_);
    weights_.emplace_back(weight);
  }

  void read_list(const Row& row) {
    const auto unsigned_vertex = [&](std::string_view field) {
      return vertex(row, field.substr(field.starts_with('-') ? 1 : 0));
    };
    const std::uint64_t from = unsigned_vertex(row[0]);
    for (std::size_t i = 1; i < row.size(); ++i) add_edge(row, from, unsigned_vertex(row[i]), "");
  }

  void read_matrix_row(const Row& row) {
    for (const std::string_view field : row.fields) {
      const auto value = parse_amount(field);
      if (!value) input_.fail(row.line, "the entry is {}; expected a number", in_quotes(field));
      const std::uint64_t at = entries_++;
      if (at == matrix_height() * matrix_width()) end_section(row.line);
      if (*value != 0)
        add_edge(row, at / matrix_width() + 1, first_mode_ + at % matrix_width() + 1, field);
    }
  }

  const Input& input_;
  Listing& listing_;
  Outline outline_;
  std::vector<std::string> weights_;
  Section section_ = Section::preamble;
  bool undirected_ = false;
  std::uint64_t size_ = 0;
  std::uint64_t first_mode_ = 0;  // the size of the first set of a two-mode network
  std::uint64_t size_line_ = 0;
  std::uint64_t entries_ = 0;
};

}  // namespace

void read_pajek(const Input& input, Listing& listing) { PajekOutliner(input, listing).read(); }

}  // namespace bassir
