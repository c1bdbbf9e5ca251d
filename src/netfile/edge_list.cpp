#include <algorithm>

#include "netfile/column_names.hpp"
#include "netfile/edge_columns.hpp"
#include "netfile/preamble.hpp"
#include "netfile/readers.hpp"
#include "text/number.hpp"

namespace bassir {
namespace {

constexpr std::size_t none = std::string_view::npos;

// The value of a key in {'weight': 2, 'kind': 'friend'}, also from np.float64(2.0).
std::string_view value_in(std::string_view dictionary, std::string_view key) {
  std::size_t at = dictionary.find(fmt::format("'{}':", key));
  if (at == none) at = dictionary.find(fmt::format("\"{}\":", key));
  if (at == none) return "";
  std::string_view value = dictionary.substr(at + key.size() + 3);
  value = trimmed(value.substr(0, value.find_first_of(",})")));
  if (value.starts_with("np.")) value.remove_prefix(value.find('(') + 1);
  if (value.size() > 2 && value.front() == '\'') value = value.substr(1, value.size() - 2);
  return value;
}

class EdgeListReader {
 public:
  EdgeListReader(const Input& input, const Table& table, Listing& listing)
      : input_(input),
        table_(table),
        listing_(listing),
        top_(find_top(input, table)),
        columns_(find_edge_columns(input, table, top_)),
        preamble_(read_preamble(input)),
        sides_(input.options.bipartite.value_or(preamble_.bipartite)),
        named_(!table.is_numeric(columns_.source)) {}

  void read() {
    listing_.declared = preamble_.declared;
    for (std::size_t i = 0; i < top_.titles; ++i) warn_of_title(input_, table_.rows[i]);
    const std::uint64_t first_line = table_.rows[top_.titles].line + (top_.header ? 1 : 0);
    Rows rows(input_, table_.dialect);
    for (Row row; rows.next_or_comment(row);) {
      if (row.comment) {
        check_comment(row);
      } else if (row.line >= first_line && !is_header_again(row)) {
        read_edge(row);
      }
    }
    if (listing_.edges.empty()) input_.fail(0, "the file has a header but no edges");
    if (!top_.header && !input_.options.header) check_first_edge(table_.rows[top_.titles]);
    if (named_) check_notation(table_.rows.back());
    apply_counts(input_, preamble_, sides_, listing_);
    describe();
  }

 private:
  // Files that were joined or sorted have their headers among the edges.
  bool is_header_again(const Row& row) const {
    const std::string_view from = row[columns_.source];
    const std::string_view to = row[columns_.target];
    if (top_.header && row.text == table_.rows[top_.titles].text && !is_amount(from)) return true;
    if (from.size() != 6 || to.size() != 6 || (from[0] != 's' && from[0] != 'S')) return false;
    return input_.options.header != false && lower_case(from) == "source" &&
           lower_case(to) == "target";
  }

  void check_comment(const Row& row) {
    if (!named_ || warned_of_comment_ || !is_hashtag(row.text) || row.size() != columns_.width ||
        names_ends(row)) {
      return;
    }
    warned_of_comment_ = true;
    input_.warn(row.line,
                "skipped {} and its like as comments; put a name that starts with # in quotes",
                in_quotes(row.text));
  }

  // A row of another width may be an adjacency list, or have a separator inside a name.
  bool has_harmless_width(const Row& row) const {
    if (input_.options.format == FileFormat::edge_list && !top_.header) return true;
    const bool spaces = table_.dialect.separator == Separator::space;
    if (row.size() < columns_.width && !spaces && (top_.header || row.cells >= columns_.width)) {
      return true;
    }
    if (row.cells == table_.rows.back().cells && !spaces && !top_.header) return true;
    const std::size_t next = std::max(columns_.source, columns_.target) + 1;
    if (!is_digits(row[columns_.source]) || !is_digits(row[columns_.target])) return false;
    if (row.size() < columns_.width) return top_.header || !is_digits(table_.rows.back()[next]);
    return (spaces || !top_.header) && !is_digits(row[columns_.width]);
  }

  void check_shape(const Row& row) const {
    check_quotes(input_, row);
    if (row[columns_.source].empty() || row[columns_.target].empty()) {
      input_.fail(row.line, "expected two nodes, in columns {} and {} of the {} row {}{}",
                  columns_.source + 1, columns_.target + 1, bassir::describe(table_.dialect),
                  in_quotes(row.text),
                  row.cells == 1 ? "; see the options `separator`, `skip` and `format`" : "");
    }
    if (row.size() > 3 && is_dictionary(row.fields.back()) && columns_.names.empty() &&
        input_.options.source.empty()) {
      input_.fail(row.line,
                  "{} has more than two names; write names that hold spaces with another delimiter",
                  in_quotes(row.text));
    }
    if (row.size() == columns_.width || has_harmless_width(row)) return;
    input_.fail(
        row.line,
        "{} has {}, but {} has {}; put a name or a number that holds the separator in quotes{}",
        in_quotes(row.text), counted(row.size(), "column"),
        top_.header ? "the header" : "the usual row", columns_.width,
        top_.header ? "" : ", `skip` a title, or set `format` to edge-list or adjacency-list");
  }

  std::uint32_t node(const Row& row, std::size_t column, std::string_view side) {
    const std::string_view id = row[column];
    if (row.several_lines && id.find('\n') != none) {
      input_.fail(row.line, "the id {} runs over a line end; is a quote missing?", in_quotes(id));
    }
    return listing_.node(id, row.line, side);
  }

  std::string_view weight_of(const Row& row) const {
    if (!columns_.weight) return "";
    const std::string_view field = row[*columns_.weight];
    const std::string& key = input_.options.weight;
    if (is_dictionary(field)) return value_in(field, key.empty() ? "weight" : key);
    if (field.empty() && input_.options.weighted && *columns_.weight < columns_.width) {
      input_.fail(row.line, "the weight in column {} is missing; expected a number",
                  columns_.describe(*columns_.weight));
    }
    return field;
  }

  void read_edge(const Row& row) {
    check_shape(row);
    const std::uint32_t from = node(row, columns_.source, sides_.from);
    const std::uint32_t to = node(row, columns_.target, sides_.to);
    listing_.add_edge({from, to}, row.line, weight_of(row));
    if (!columns_.type) return;
    const std::string type = lower_case(row[*columns_.type]);
    if (type != "directed" && type != "undirected" && type != "mutual") {
      input_.fail(row.line, "the type is {}; expected Directed or Undirected", in_quotes(type));
    }
    listing_.undirected.push_back(type != "directed");
  }

  bool is_only_in_first_edge(std::uint32_t j) const {
    return std::none_of(listing_.edges.begin() + 1, listing_.edges.end(),
                        [&](Edge edge) { return edge.from == j || edge.to == j; });
  }

  // A header of numbers shows only against the rest of the file.
  void check_first_edge(const Row& row) const {
    const auto a = parse_unsigned(row[columns_.source]);
    const auto b = parse_unsigned(row[columns_.target]);
    const std::size_t others = listing_.edges.size() - 1;
    if (!a || !b || others < 4) return;
    const Edge first = listing_.edges[0];
    const bool counts_edges = *b == others || (*a == *b && parse_unsigned(row[2]) == others);
    if (counts_edges && *a + 2 >= listing_.labels.size() &&
        (*a == *b || is_only_in_first_edge(first.to))) {
      input_.fail(row.line,
                  "{} may count the nodes and edges, or be an edge; set `header` to true or false",
                  in_quotes(row.text));
    }
    if (table_.dialect.separator == Separator::comma && *a == 0 && *b == 1 &&
        (row.size() == 2 ? is_only_in_first_edge(first.from) : row[2] == "2")) {
      input_.warn(row.line,
                  "read {} as an edge; set `header: true` if pandas numbered the columns so",
                  in_quotes(row.text));
    }
  }

  void describe() const {
    auto& details = listing_.details;
    details.push_back(bassir::describe(table_.dialect));
    details.push_back(top_.header ? fmt::format("header on line {}", table_.rows[top_.titles].line)
                                  : "no header");
    details.push_back(fmt::format("ends in columns {} and {} of {}",
                                  columns_.describe(columns_.source),
                                  columns_.describe(columns_.target), columns_.width));
    if (input_.options.weighted && columns_.weight && *columns_.weight < columns_.width) {
      details.push_back("weights in column " + columns_.describe(*columns_.weight));
    }
    if (!sides_.from.empty()) details.emplace_back("bipartite");
  }

  // Notations that split into the right number of columns, but not into nodes.
  void check_notation(const Row& row) const {
    const std::string_view id = row[columns_.source];
    if (id.ends_with(':') && is_digits(id.substr(0, id.size() - 1))) {
      input_.fail(row.line, "{} looks like an adjacency list; set `format: adjacency-list`",
                  in_quotes(row.text));
    }
    if (id.find_first_of("([") == 0 && id.find_first_of(")]") == none) {
      input_.fail(row.line, "expected two nodes without brackets around them, not {}",
                  in_quotes(row.text));
    }
    if (columns_.names.empty() && input_.options.source.empty() && row.size() > 2 &&
        table_.dialect.separator == Separator::space && !is_amount(row[2]) &&
        !is_dictionary(row[2])) {
      input_.warn(row.line,
                  "read {} as an edge from {} to {}; put names that hold spaces in quotes",
                  in_quotes(row.text), in_quotes(row[0]), in_quotes(row[1]));
    }
  }

  const Input& input_;
  const Table& table_;
  Listing& listing_;
  Top top_;
  EdgeColumns columns_;
  Preamble preamble_;
  Sides sides_;
  bool named_;  // whether the ids are names and not numbers
  bool warned_of_comment_ = false;
};

}  // namespace

void read_edge_list(const Input& input, const Table& table, Listing& listing) {
  EdgeListReader(input, table, listing).read();
}

void read_adjacency_list(const Input& input, const Table& table, Listing& listing) {
  const Sides sides(input.options.bipartite.value_or(false));
  listing.details.push_back(describe(table.dialect));
  Rows rows(input, table.dialect);
  Row row;
  if (input.options.header.value_or(false)) rows.next(row);
  while (rows.next(row)) {
    check_quotes(input, row);
    std::string_view id = row[0];
    if (id.ends_with(':')) id.remove_suffix(1);
    if (id.find(": ") != none) {
      input.fail(row.line, "expected one separator throughout {}", in_quotes(row.text));
    }
    const std::uint32_t from = listing.node(id, row.line, sides.from);
    for (std::size_t column = 1; column < row.size(); ++column) {
      if (row[column].empty() || row[column] == ":") continue;
      listing.add_edge({from, listing.node(row[column], row.line, sides.to)}, row.line);
    }
  }
}

}  // namespace bassir
