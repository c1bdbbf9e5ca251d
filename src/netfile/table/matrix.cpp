#include <algorithm>
#include <set>

#include "netfile/graph/typos.hpp"
#include "netfile/input/cells.hpp"
#include "netfile/table/column_names.hpp"
#include "netfile/table/doubts.hpp"
#include "netfile/table/margins.hpp"
#include "netfile/table/preamble.hpp"
#include "netfile/table/readers.hpp"

namespace bassir {
namespace {

// R turns the column 7 into X7 and "Ann Lee" into Ann.Lee, and calls unnamed ones V1, V2...
bool stands_for(std::string_view name, std::string_view label, std::size_t position) {
  const std::string plain = plain_name(folded(name));
  const std::string plain_label = plain_name(folded(label));
  return plain == plain_label || plain == fmt::format("x{}", plain_name(label)) ||
         name == fmt::format("V{}", position + 1) || name == fmt::format("X{}", position + 1) ||
         (!is_digits(label) && name == std::to_string(position));
}

class MatrixReader {
 public:
  MatrixReader(const Input& input, const Table& table, const MatrixShape& shape, Listing& listing)
      : input_(input),
        table_(table),
        shape_(shape),
        listing_(listing),
        bipartite_(input.options.bipartite.value_or(false)),
        sides_(bipartite_),
        top_line_(table.rows[shape.titles].line) {}

  void read() {
    for (std::size_t i = 0; i < shape_.titles; ++i) warn_of_title(input_, table_.rows[i]);
    core_ = find_core(input_, table_, shape_);
    if (!bipartite_) match_columns_to_rows();
    const std::vector<std::uint32_t> row_nodes = add_nodes(core_.rows, true);
    column_nodes_ = add_nodes(core_.columns, false);
    Rows rows(input_, table_.dialect);
    std::size_t i = 0;
    for (Row row; i < core_.rows.size() && rows.next(row);) {
      if (row.line != core_.rows[i].place) continue;
      read_entries(row, core_.rows[i], row_nodes[i]);
      ++i;
    }
    check_for_code_of_no();
    if (unanswered_line_ != 0 && input_.options.missing.empty()) {
      input_.warn(unanswered_line_,
                  "a row or column that is NA throughout gives no edges, but its node is kept");
    }
    // A table of attributes may be square by chance, but then has no empty diagonal.
    if (!input_.options.format && !(shape_.header && shape_.label_column) &&
        10 * (listing_.edges.size() - ties_) > listing_.labels.size()) {
      warn_of_guess(input_, listing_, "the table is a matrix", {.format = FileFormat::matrix});
    }
    listing_.declared = bipartite_ ? Declared::nothing : Declared::matrix;
    read_stated_direction(input_, top_line_, listing_);
    listing_.details.push_back(describe(table_.dialect));
    listing_.details.emplace_back(shape_.header || shape_.label_column ? "with labels"
                                                                       : "nodes numbered from 1");
    listing_.details.emplace_back("row influences column");
  }

 private:
  bool goes_by_position() const {
    if (!shape_.header || !shape_.label_column) return true;
    if (core_.rows.size() != core_.columns.size()) return false;
    Labels rows;
    for (const Strip& row : core_.rows) rows.add(label_of(row.label), 0);
    Labels found;
    bool alike = true;
    for (std::size_t j = 0; j < core_.columns.size(); ++j) {
      const std::string name = label_of(core_.columns[j].label);
      if (rows.find(name)) found.add(name, 0);
      alike = alike && stands_for(core_.columns[j].label, label_of(core_.rows[j].label), j);
    }
    // The columns may come in another order than the rows.
    return found.size() < core_.columns.size() && (alike || input_.options.bipartite == false);
  }

  void match_columns_to_rows() {
    if (!goes_by_position()) return settle_unmatched(input_, top_line_, core_);
    if (core_.rows.size() != core_.columns.size()) {
      input_.ask(
          0,
          fmt::format("the matrix has {} and {}; expected a square, or labels on both sides that "
                      "tell which rows are missing",
                      counted(core_.rows.size(), "row"), counted(core_.columns.size(), "column")),
          {{{.bipartite = true}, "if the rows and the columns are different nodes"},
           as_edges(),
           as_lists()});
    }
    for (std::size_t j = 0; j < core_.rows.size(); ++j) {
      if (shape_.label_column) {
        core_.columns[j].label = core_.rows[j].label;
      } else {
        core_.rows[j].label = core_.columns[j].label;
      }
    }
  }

  std::vector<std::uint32_t> add_nodes(const std::vector<Strip>& strips, bool are_rows) {
    const bool labelled = bipartite_ ? (are_rows ? shape_.label_column.has_value() : shape_.header)
                                     : shape_.header || shape_.label_column;
    std::vector<std::uint32_t> nodes;
    std::vector<bool> seen;
    for (const Strip& strip : strips) {
      const std::uint64_t line = are_rows ? strip.place : top_line_;
      const std::string label = labelled ? strip.label : std::to_string(nodes.size() + 1);
      nodes.push_back(listing_.node(label, line, are_rows ? sides_.from : sides_.to));
      seen.resize(listing_.labels.size());
      if (seen[nodes.back()]) input_.fail(line, "the label {} is used twice", in_quotes(label));
      seen[nodes.back()] = true;
    }
    return nodes;
  }

  // Surveys also fill the row of one who did not answer with a code.
  void check_for_code(const Row& row) const {
    if (core_.columns.size() < 3 || !input_.options.missing.empty() || bipartite_) return;
    const std::string_view code = row[core_.columns[0].place];
    if (!is_among(code, {"9", "99", "999", "-1", "-9", "-99", "-999"})) return;
    if (std::all_of(core_.columns.begin(), core_.columns.end(),
                    [&](const Strip& column) { return row[column.place] == code; })) {
      input_.ask(
          row.line,
          fmt::format("this row is {} throughout, which may be a code for no answer; set `missing`",
                      code),
          {{{.missing = std::string(code)}, "if it is"},
           {{.missing = "none"}, "if these are edges"}});
    }
  }

  // Surveys also write 1 for yes and 2 for no.
  void check_for_code_of_no() const {
    const std::uint64_t M = listing_.labels.size();
    if (M < 5 || ties_ != M * (M - 1) || codes_.size() != 2 || input_.options.weighted ||
        !input_.options.missing.empty())
      return;
    std::vector<Answer> answers;
    answers.reserve(codes_.size() + 1);
    for (const std::string& code : codes_)
      answers.push_back({{.missing = code}, "if that code means no edge"});
    answers.push_back({{.missing = "none"}, "if all pairs are tied"});
    input_.ask(0,
               "no entry off the diagonal is 0, so a code may say no; set `missing` or `weighted`",
               answers);
  }

  void add_entry(Edge edge, std::uint64_t line, std::string_view text) {
    listing_.add_edge(edge, line, text);
    if (edge.from == edge.to) return;
    ++ties_;
    if (codes_.size() <= 2 && !codes_.contains(text)) codes_.emplace(text);
  }

  void read_entries(const Row& row, const Strip& own, std::uint32_t from) {
    check_for_code(row);
    const std::string& code = input_.options.missing;
    for (std::size_t j = 0; j < core_.columns.size(); ++j) {
      const Strip& column = core_.columns[j];
      const std::string_view text = entry_text(row[column.place]);
      if (text == "0" || text == code) continue;
      const auto value = parse_amount(text);
      if (value) {
        if (*value != 0) add_entry({from, column_nodes_[j]}, row.line, text);
      } else if (from == column_nodes_[j]) {  // NA or a dash on the diagonal
        continue;
      } else if (!is_missing_word(text) || code == "none") {
        check_calculated(input_, text, row.line);
        input_.fail(row.line, "column {} is {}; expected a number", column.place + 1,
                    in_quotes(text));
      } else if (own.unanswered || column.unanswered) {
        if (unanswered_line_ == 0) unanswered_line_ = row.line;
      } else if (code.empty()) {
        input_.ask(row.line,
                   fmt::format("column {} is {}; expected a number, unless you set `missing`",
                               column.place + 1, in_quotes(text)),
                   {{{.missing = "NA"}, "to take each missing entry for no edge"}});
      }
    }
  }

  const Input& input_;
  const Table& table_;
  const MatrixShape& shape_;
  Listing& listing_;
  bool bipartite_;
  Sides sides_;
  std::uint64_t top_line_;
  MatrixCore core_;
  std::vector<std::uint32_t> column_nodes_;
  std::uint64_t unanswered_line_ = 0;
  std::uint64_t ties_ = 0;
  std::set<std::string, std::less<>> codes_;  // the first three that ties have
};

}  // namespace

void read_matrix(const Input& input, const Table& table, const MatrixShape& shape,
                 Listing& listing) {
  MatrixReader(input, table, shape, listing).read();
}

}  // namespace bassir
