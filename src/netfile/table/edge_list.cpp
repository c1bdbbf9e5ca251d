#include <algorithm>

#include "netfile/input/cells.hpp"
#include "netfile/table/column_names.hpp"
#include "netfile/table/count_line.hpp"
#include "netfile/table/doubts.hpp"
#include "netfile/table/nobody.hpp"
#include "netfile/table/preamble.hpp"
#include "netfile/table/readers.hpp"
#include "netfile/table/stray_rows.hpp"
#include "netfile/table/ties.hpp"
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
        named_(!table.is_numeric(columns_.source)),
        numbered_(!named_ && table.is_numeric(columns_.target)) {}

  void read() {
    listing_.declared = preamble_.declared;
    for (std::size_t i = 0; i < top_.titles; ++i) warn_of_title(input_, table_.rows[i]);
    check_for_lists();
    const Row& top = table_.rows[top_.titles];
    // What a first row of numbers is shows only against the rest of the file.
    const bool may_count = may_be_count_line(top) && input_.options.header != false &&
                           !preamble_.konect && (!top_.header || input_.options.header);
    const std::uint64_t first_line = top.line + (top_.header || may_count ? 1 : 0);
    std::uint64_t last_line = first_line;
    Rows rows(input_, table_.dialect);
    for (Row row; rows.next_or_comment(row);) {
      if (row.comment) {
        check_comment(row);
      } else if (row.line >= first_line) {
        const bool is_header = is_header_again(row);
        if (is_header || row.line > last_line + 1) check_for_second_table(row);
        if (!is_header) read_edge(row);
        last_line = row.line;
      }
    }
    check_for_stray_rows(input_, listing_, numbered_);
    if (may_count && !take_count_line(input_, top, rows_, top.size() == columns_.width, listing_) &&
        !top_.header) {
      if (!input_.options.header) warn_of_numbered_columns(top);
      listing_.first_edge = listing_.edges.size();
      read_edge(top);
    }
    if (rows_ == 0) input_.fail(0, "the file has a header but no edges");
    if (const std::string& code = input_.options.no_tie; !code.empty() && !saw_no_tie_)
      input_.fail(0, "no row has {} of `no_tie` in the column of `tie`", in_quotes(code));
    check_rows_are_ties(input_, columns_, listing_);
    check_for_nobody(input_, listing_);
    if (named_) check_notation(table_.rows.back());
    for (std::size_t i = 0; i < top_.titles; ++i) check_title(table_.rows[i]);
    judge_edge_list(input_, columns_, !sides_.from.empty(), listing_);
    read_stated_direction(input_, top.line, listing_);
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

  // The edges may follow a table of the nodes.
  void check_for_second_table(const Row& row) const {
    if (!top_.header || input_.options.skip || !names_ends(row) ||
        names_ends(table_.rows[top_.titles]))
      return;
    input_.ask(row.line,
               fmt::format("{} may start a second table; set `skip`", in_quotes(row.text)),
               {{{.skip = row.line - 1}, "if the edges start here"},
                {{.skip = table_.rows[top_.titles].line - 1}, "if the rows above are edges too"}});
  }

  // An edge with another separator has one cell, as a title does. So has a line of counts.
  void check_title(const Row& row) const {
    std::string text(row.text);
    std::replace_if(
        text.begin(), text.end(),
        [](char c) { return c == ',' || c == ';' || c == '|' || c == '\t'; }, ' ');
    const std::vector<std::string_view> words = split_list(text, ' ');
    if (top_.header || words.size() != columns_.width ||
        std::max(columns_.source, columns_.target) >= words.size())
      return;
    const std::uint64_t count = parse_unsigned(words.back()).value_or(0);
    const std::string_view from = words[columns_.source], to = words[columns_.target];
    const int nodes = (listing_.labels.find(from) ? 1 : 0) + (listing_.labels.find(to) ? 1 : 0);
    if (count == rows_ || 2 * count == rows_ || nodes < (is_digits(from) && is_digits(to) ? 1 : 2))
      return;
    input_.ask(
        row.line,
        fmt::format("{} may be a title, or an edge that lacks the separator of the other rows",
                    in_quotes(row.text)),
        {{{.separator = Separator::space}, "if it is an edge"},
         {{.skip = row.line}, "if it is a title"}});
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

  Answer as_adjacency_list() const {
    return as_lists(top_.header ? std::optional(true) : std::nullopt);
  }

  void check_for_lists() const {
    if (input_.options.format || columns_.target != columns_.source + 1 ||
        !find_list_mark(table_, columns_.source))
      return;
    input_.ask(0,
               fmt::format("the cells of column {} seem to list several nodes; set `format`",
                           columns_.describe(columns_.target)),
               {as_lists(top_.header, columns_.source, {columns_.target}),
                {{.format = FileFormat::edge_list}, "if each cell is one name"}});
  }

  [[noreturn]] void refuse_lone_end(const Row& row) const {
    if (row.size() == 1 && row[0].starts_with('(') && row[0].ends_with(')')) {
      input_.fail(row.line,
                  "expected two nodes without brackets around them, not {}; if it is one node, set "
                  "`format: adjacency-list`",
                  in_quotes(row.text));
    }
    std::vector<Answer> answers = {as_adjacency_list()};
    if (row.cells > 1 || top_.header)
      answers.push_back({{.missing = "NA"}, "if each row is an edge, and an empty cell is nobody"});
    input_.ask(row.line,
               fmt::format("expected two nodes, in columns {} and {} of the {} row {}{}",
                           columns_.source + 1, columns_.target + 1,
                           bassir::describe(table_.dialect), in_quotes(row.text),
                           row.cells == 1 ? "; see also the options `separator` and `skip`" : ""),
               answers);
  }

  void check_shape(const Row& row) const {
    check_quotes(input_, row);
    if (row[columns_.source].empty() || row[columns_.target].empty()) {
      if (is_among(input_.options.missing, {"", "none"})) refuse_lone_end(row);
      if (row.size() <= columns_.width) return;
    }
    if (row.size() > 3 && is_dictionary(row.fields.back()) && columns_.names.empty() &&
        input_.options.source.empty()) {
      input_.fail(row.line,
                  "{} has more than two names; write names that hold spaces with another delimiter",
                  in_quotes(row.text));
    }
    if (row.size() == columns_.width || has_harmless_width(row)) return;
    std::vector<Answer> answers = {as_adjacency_list()};
    if (!top_.header) {
      answers.push_back(
          {{.format = FileFormat::edge_list}, "if each row is an edge, whatever follows its ends"});
      if (row.line == table_.rows[top_.titles].line)
        answers.push_back({{.skip = row.line}, "if this row is a title"});
    }
    input_.ask(
        row.line,
        fmt::format(
            "{} has {}, but {} has {}; put a name or a number that holds the separator in quotes",
            in_quotes(row.text), counted(row.size(), "column"),
            top_.header ? "the header" : "the usual row", columns_.width),
        answers);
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

  bool is_nobody(std::string_view id) const {
    const std::string& code = input_.options.missing;
    if (code.empty()) return numbered_ && (id[0] < '0' || id[0] > '9') && is_missing_word(id);
    return code != "none" &&
           (id.empty() || is_missing_word(id) || has_missing_code(input_.options, id));
  }

  void read_lone_node(const Row& row) {
    if (!is_nobody(row[columns_.source])) node(row, columns_.source, sides_.from);
    if (!is_nobody(row[columns_.target])) node(row, columns_.target, sides_.to);
    if (lone_rows_++ == 0 && input_.options.missing.empty()) {
      input_.warn(row.line,
                  "an end of {} is missing, so this row and its like add a node but no edge",
                  in_quotes(row.text));
    }
  }

  void read_edge(const Row& row) {
    if (is_margin(input_, row[columns_.source], row[columns_.target], numbered_))
      return input_.warn(row.line, "skipped {} as totals or remarks", in_quotes(row.text));
    check_shape(row);
    ++rows_;
    if (is_nobody(row[columns_.source]) || is_nobody(row[columns_.target]))
      return read_lone_node(row);
    const std::uint32_t from = node(row, columns_.source, sides_.from);
    const std::uint32_t to = node(row, columns_.target, sides_.to);
    if (columns_.tie && !is_tie(row[*columns_.tie], row.line)) return;
    listing_.add_edge({from, to}, row.line, weight_of(row));
    if (columns_.type || columns_.directed) listing_.undirected.push_back(!is_directed(row));
  }

  bool is_tie(std::string_view cell, std::uint64_t line) {
    check_calculated(input_, cell, line);
    const bool has_code = label_of(cell) == input_.options.no_tie;
    saw_no_tie_ = saw_no_tie_ || has_code;
    return !has_code && !denies_tie(cell) && cell != input_.options.missing;
  }

  bool is_directed(const Row& row) const {
    const std::string_view cell = row[columns_.type.value_or(columns_.directed.value_or(0))];
    const auto directed = columns_.type                ? stated_direction(cell)
                          : cell == "0" || cell == "1" ? cell == "1"
                                                       : yes_or_no(cell);
    if (directed) return *directed;
    if (!columns_.type && input_.options.directed) return *input_.options.directed;
    input_.fail(
        row.line, "the type is {}; expected {}", in_quotes(cell),
        columns_.type ? "Directed or Undirected" : "true or false, unless `directed` is set");
  }

  void warn_of_numbered_columns(const Row& row) const {
    if (table_.dialect.separator == Separator::comma && rows_ >= 4 && row[0] == "0" &&
        row[1] == "1" && (row.size() == 2 ? !listing_.labels.find("0") : row[2] == "2")) {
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
    if (columns_.tie) details.push_back("ties in column " + columns_.describe(*columns_.tie));
    if (lone_rows_ > 0) details.push_back(counted(lone_rows_, "row") + " with nobody at one end");
    if (!sides_.from.empty()) details.emplace_back("bipartite");
  }

  // Notations that split into the right number of columns, but not into nodes.
  void check_notation(const Row& row) const {
    const std::string_view id = row[columns_.source];
    if ((id.find_first_of("([") == 0 || id.starts_with("- [")) && id.find_first_of(")]") == none) {
      input_.fail(row.line, "expected two nodes without brackets around them, not {}",
                  in_quotes(row.text));
    }
    if (columns_.names.empty() && input_.options.source.empty() && row.size() > 2 &&
        table_.dialect.separator == Separator::space && !is_amount(row[2]) &&
        !is_dictionary(row[2]) && columns_.target == 1 && !columns_.type) {
      input_.warn(row.line, "if {} has names that hold spaces, put them in quotes",
                  in_quotes(row.text));
    }
  }

  const Input& input_;
  const Table& table_;
  Listing& listing_;
  Top top_;
  EdgeColumns columns_;
  Preamble preamble_;
  Sides sides_;
  bool named_;     // whether the ids are names and not numbers
  bool numbered_;  // whether those of both ends are numbers
  std::uint64_t rows_ = 0;
  std::uint64_t lone_rows_ = 0;  // that name one node and nobody
  bool warned_of_comment_ = false;
  bool saw_no_tie_ = false;
};

}  // namespace

void read_edge_list(const Input& input, const Table& table, Listing& listing) {
  EdgeListReader(input, table, listing).read();
}

}  // namespace bassir
