#include <algorithm>
#include <map>
#include <utility>

#include "netfile/formats/named_graph.hpp"
#include "netfile/formats/readers.hpp"
#include "netfile/table/table.hpp"
#include "text/number.hpp"

namespace bassir {
namespace {

enum class Section : std::uint8_t { preamble, vertices, pairs, lists, matrix, other };

struct Relation {
  std::string name;
  bool used = false;
};

std::string_view after_keyword(const Row& row) {
  return row.size() == 2 ? row[1] : trimmed(trimmed(row.text).substr(row[0].size()));
}

// A project holds networks, partitions and vectors. Returns the line at which the chosen network
// starts, or 0 if there is no choice.
std::uint64_t choose_network(const Input& input, Listing& listing) {
  std::vector<std::string> names;
  std::vector<std::uint64_t> lines;
  Rows rows(input, {});
  for (Row row; rows.next(row);) {
    if (!row[0].starts_with('*') || lower_case(row[0]) != "*network") continue;
    names.emplace_back(after_keyword(row));
    lines.push_back(row.line);
  }
  if (names.size() < 2) return 0;
  const std::size_t chosen = choose_part(input.file.name, &FileOptions::relation,
                                         input.options.relation, "network", names);
  listing.details.push_back("network " + in_quotes(names[chosen]));
  return lines[chosen];
}

class PajekReader {
 public:
  PajekReader(const Input& input, Listing& listing)
      : input_(input),
        listing_(listing),
        graph_(input),
        network_line_(choose_network(input, listing)) {}

  void read() {
    Rows rows(input_, {});
    for (Row row; rows.next(row);) {
      if (row.line < network_line_) continue;
      if (row[0].starts_with('*')) {
        if (network_line_ != 0 && row.line > network_line_ && lower_case(row[0]) == "*network")
          break;
        start_section(row);
      } else if (section_ == Section::preamble) {
        warn_of_title(input_, row);
      } else if (section_ == Section::vertices) {
        read_vertex(row);
      } else if (section_ == Section::pairs) {
        take_own_relation(row);
        const std::uint64_t from = vertex(row, row[0]);
        add_edge(row, from, vertex(row, row[1]), weight_in(row));
      } else if (section_ == Section::lists) {
        take_own_relation(row);
        read_list(row);
      } else if (section_ == Section::matrix) {
        read_matrix_row(row);
      }
    }
    end_section(0);
    if (size_line_ == 0) input_.fail(0, "expected a line '*Vertices N'");
    if (network_line_ != 0 || input_.options.relation.empty()) {
      warn_of_merging();
    } else {
      keep_chosen_relation();
    }
    graph_.list(NodeNames::label, listing_);
  }

 private:
  void start_section(const Row& row) {
    end_section(row.line);
    const std::string name = lower_case(row[0].substr(1, row[0].find(':') - 1));
    if (name == "network" && size_line_ == 0) {
      section_ = Section::preamble;
      return;
    }
    if (name == "vertices" && section_ == Section::other) return;
    if (name == "vertices" && size_line_ == 0) return start_vertices(row);
    if (name == "network" || name == "vertices") {
      input_.fail(row.line, "a second network starts here; start each with a line '*Network NAME'");
    }
    if (is_among(name, {"partition", "vector", "permutation", "cluster", "hierarchy"})) {
      input_.warn(row.line, "the section {} is not used", in_quotes(row[0]));
      section_ = Section::other;
      return;
    }
    if (size_line_ == 0) {
      input_.fail(row.line, "expected '*Vertices N' before {}", in_quotes(row[0]));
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
    start_relation(row);
  }

  // As in: *Arcs :2 "avoids"
  void start_relation(const Row& row) {
    section_relation_ = 0;
    const std::size_t colon = row.text.find(':');
    if (colon != std::string_view::npos) {
      const std::string_view rest = trimmed(row.text.substr(colon + 1));
      const std::string_view number = rest.substr(0, rest.find_first_not_of("0123456789"));
      section_relation_ = parse_unsigned(number).value_or(0);
      std::string_view name = trimmed(rest.substr(number.size()));
      if (name.starts_with('"')) name = name.substr(1, name.find('"', 1) - 1);
      if (!name.empty()) relations_[section_relation_].name = name;
    }
    relation_ = section_relation_;
  }

  // As in: 2: 1 4
  void take_own_relation(Row& row) {
    relation_ = section_relation_;
    if (!row[0].ends_with(':')) return;
    const auto number = parse_unsigned(row[0].substr(0, row[0].size() - 1));
    if (!number) return;
    relation_ = *number;
    row.fields.erase(row.fields.begin());
  }

  std::string list_relations() const {
    constexpr std::size_t most_listed = 10;
    std::string text;
    std::size_t listed = 0;
    for (const auto& [number, relation] : relations_) {
      if (listed++ == most_listed) return text + ", ...";
      text += fmt::format("{}`relation: {}`", text.empty() ? "" : ", ",
                          relation.name.empty() ? std::to_string(number) : as_yaml(relation.name));
    }
    return text;
  }

  void warn_of_merging() const {
    const auto used = std::count_if(relations_.begin(), relations_.end(),
                                    [](const auto& entry) { return entry.second.used; });
    if (used < 2) return;
    input_.warn(0, "merged {} relations into one network{}", used,
                network_line_ != 0 ? "; to choose one, save this network in a file of its own"
                                   : "; to use one alone, add one of " + list_relations());
  }

  // Some files give one name to several numbers, as for its arcs and its edges.
  void keep_chosen_relation() {
    const std::string& wanted = input_.options.relation;
    const bool named = std::any_of(relations_.begin(), relations_.end(),
                                   [&](const auto& entry) { return entry.second.name == wanted; });
    const auto number = parse_unsigned(wanted);
    if (!named && (!number || !relations_.contains(*number))) {
      input_.fail(0, "`relation` is {}, but the file has {}", in_quotes(wanted),
                  relations_.size() < 2 ? "no such relation" : list_relations());
    }
    std::vector<NamedEdge> kept;
    for (std::size_t e = 0; e < graph_.edges.size(); ++e) {
      const std::uint64_t own = edge_relations_[e];
      if (named ? relations_[own].name == wanted : own == number) kept.push_back(graph_.edges[e]);
    }
    graph_.edges = std::move(kept);
    listing_.details.push_back("relation " + in_quotes(wanted));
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
    for (std::uint64_t j = 1; j <= size_; ++j) graph_.declare(std::to_string(j), size_line_);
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
    const auto j = static_cast<std::uint32_t>(vertex(row, row[0]) - 1);
    if (std::exchange(graph_.node_lines[j], row.line) != size_line_) {
      input_.fail(row.line, "vertex {} is listed twice", j + 1);
    }
    if (!row[1].empty()) graph_.set_label(j, row[1]);
  }

  // A word in its place starts the drawing options, as in "c Blue", or the times, as in [1-4].
  static std::string_view weight_in(const Row& row) {
    const std::string word = lower_case(row[2]);
    const bool option = row.size() > 3 && !word.empty() && word[0] >= 'a' && word[0] <= 'z';
    return option || word.starts_with('[') ? "" : row[2];
  }

  void add_edge(const Row& row, std::uint64_t from, std::uint64_t to, std::string_view weight) {
    const Edge ends = {static_cast<std::uint32_t>(from - 1), static_cast<std::uint32_t>(to - 1)};
    graph_.edges.push_back({ends, row.line, std::string(weight), !undirected_});
    edge_relations_.push_back(relation_);
    relations_[relation_].used = true;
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
  NamedGraph graph_;
  std::uint64_t network_line_;
  std::map<std::uint64_t, Relation> relations_;  // by number; 0 for edges that name none
  std::vector<std::uint64_t> edge_relations_;
  std::uint64_t section_relation_ = 0;
  std::uint64_t relation_ = 0;  // of the row at hand
  Section section_ = Section::preamble;
  bool undirected_ = false;
  std::uint64_t size_ = 0;
  std::uint64_t first_mode_ = 0;  // the size of the first set of a two-mode network
  std::uint64_t size_line_ = 0;
  std::uint64_t entries_ = 0;
};

}  // namespace

void read_pajek(const Input& input, Listing& listing) { PajekReader(input, listing).read(); }

}  // namespace bassir
