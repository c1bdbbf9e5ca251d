#include <algorithm>

#include "netfile/input/cells.hpp"
#include "netfile/table/doubts.hpp"
#include "netfile/table/nobody.hpp"
#include "netfile/table/preamble.hpp"
#include "netfile/table/readers.hpp"

namespace bassir {
namespace {

class AdjacencyReader {
 public:
  AdjacencyReader(const Input& input, const Table& table, const Survey& layout, Listing& listing)
      : input_(input),
        table_(table),
        layout_(layout),
        listing_(listing),
        sides_(input.options.bipartite.value_or(false)),
        list_mark_(find_list_mark(table, layout.respondent)),
        numbered_(!layout.named.empty() && table.rows.size() > layout.titles + 1 &&
                  is_amount(table.rows[layout.titles + 1][layout.respondent])) {}

  void read() {
    for (std::size_t i = 0; i < layout_.titles; ++i) warn_of_title(input_, table_.rows[i]);
    // The rows' own nodes come first, since NA is a node if it has a row.
    for_each_row([&](const Row& row) { add_head(row); });
    heads_ = listing_.labels.size();
    for_each_row([&](const Row& row) { read_row(row); });
    if (blanks_ > 0) listing_.details.push_back(counted(blanks_, "cell") + " for nobody");
    if (layout_.header && sides_.from.empty() && listing_.labels.size() > heads_) {
      input_.warn(listing_.labels.line(heads_),
                  "{} is named but has no row; it is a node all the same ({} in all), unless "
                  "`missing` is this code",
                  in_quotes(listing_.labels[heads_]),
                  counted(listing_.labels.size() - heads_, "such node"));
    }
    read_stated_direction(input_, table_.rows[layout_.titles].line, listing_);
    describe_layout();
    if (!layout_.is_guess) return;
    warn_of_guess(input_, listing_, describe_naming(layout_.respondent, layout_.named),
                  as_lists(true, layout_.respondent, layout_.named).options);
  }

 private:
  template <typename Visit>
  void for_each_row(Visit visit) const {
    const Row& top = table_.rows[layout_.titles];
    Rows rows(input_, table_.dialect);
    for (Row row; rows.next(row);) {
      if (row.line >= top.line && !(layout_.header && row.text == top.text)) visit(row);
    }
  }

  std::uint32_t head_of(const Row& row) {
    check_quotes(input_, row);
    std::string_view id = row[layout_.respondent];
    if (id.ends_with(':')) id.remove_suffix(1);
    if (id.find(": ") != std::string_view::npos) {
      input_.fail(row.line, "expected one separator throughout {}", in_quotes(row.text));
    }
    if (numbered_ && id.find_first_of("0123456789") == std::string_view::npos) {
      input_.fail(row.line,
                  "{} stands among respondents that are numbers; expected no totals, remarks or "
                  "rows without an id",
                  in_quotes(id));
    }
    return listing_.node(id, row.line, sides_.from);
  }

  void add_head(const Row& row) {
    const std::uint32_t known = listing_.labels.size();
    const std::uint32_t head = head_of(row);
    if (head == known || !listing_.suspicion.empty()) return;
    listing_.suspicion = "respondents have several rows";
    input_.warn(
        row.line,
        "{}, as {} here and on line {}; if ids start again in each group, such as a school, "
        "give each node an id of its own, or the groups are merged",
        listing_.suspicion, in_quotes(listing_.labels[head]), listing_.labels.line(head));
  }

  void read_row(const Row& row) {
    const std::uint32_t from = head_of(row);
    const auto read_cell = [&](std::string_view cell) {
      if (!list_mark_) return add_named(row, from, cell);
      for (const std::string_view part : split_list(cell, *list_mark_)) add_named(row, from, part);
    };
    for (const std::size_t column : layout_.named) read_cell(row[column]);
    for (std::size_t column = layout_.respondent + 1; layout_.named.empty() && column < row.size();
         ++column) {
      read_cell(row[column]);
    }
  }

  bool has_row(std::string_view id) const {
    return listing_.labels.find(label_of(id)).value_or(heads_) < heads_;
  }

  void add_named(const Row& row, std::uint32_t from, std::string_view id) {
    if (id.empty() || id == ":") return;
    if (id == "{}" || id.starts_with("{'")) {
      input_.fail(row.line,
                  "{} holds an edge's attributes; expected only nodes in an adjacency list",
                  in_quotes(row.text));
    }
    const std::string& code = input_.options.missing;
    if (code != "none" &&
        ((is_missing_word(id) && !has_row(id)) || has_missing_code(input_.options, id))) {
      ++blanks_;
      return;
    }
    const std::uint32_t to = listing_.node(id, row.line, sides_.to);
    const bool again = !listing_.edges.empty() && listing_.edges.back() == Edge{from, to};
    if (to >= heads_ && code.empty() && (layout_.header || again) && may_be_code(label_of(id)) &&
        sides_.to.empty()) {
      ask_about_code(input_, row.line, label_of(id));
    }
    listing_.add_edge({from, to}, row.line);
  }

  void describe_layout() const {
    auto& details = listing_.details;
    details.insert(details.begin(), describe(table_.dialect));
    if (layout_.header)
      details.push_back(fmt::format("header on line {}", table_.rows[layout_.titles].line));
    if (!layout_.named.empty())
      details.push_back(describe_naming(layout_.respondent, layout_.named));
  }

  const Input& input_;
  const Table& table_;
  const Survey& layout_;
  Listing& listing_;
  Sides sides_;
  std::optional<char> list_mark_;
  bool numbered_;            // whether this is a survey of numbered respondents
  std::uint32_t heads_ = 0;  // the nodes below this have rows
  std::uint64_t blanks_ = 0;
};

}  // namespace

void read_adjacency_list(const Input& input, const Table& table, const Survey& layout,
                         Listing& listing) {
  AdjacencyReader(input, table, layout, listing).read();
}

}  // namespace bassir
