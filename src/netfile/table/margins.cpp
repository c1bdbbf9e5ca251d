#include "netfile/table/margins.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "netfile/input/amounts.hpp"
#include "netfile/input/cells.hpp"
#include "netfile/input/labels.hpp"
#include "netfile/table/column_names.hpp"

namespace bassir {
namespace {

bool is_half_of(double part, double whole) {
  return std::abs(2 * part - whole) <= 1e-6 * std::abs(whole);
}

struct Contents {
  std::size_t numbers = 0;  // an empty cell is not counted
  std::size_t words = 0;
  std::size_t missing = 0;
  std::size_t nonzero = 0;
  double sum = 0;
  double largest = 0;
  std::size_t misfits = 0;  // cells that are not the sum of the others across them

  // Returns the cell's value.
  double add(std::string_view cell, std::optional<double> value, bool is_missing) {
    ++(is_missing ? missing : value ? numbers : words);
    if (cell.empty()) --numbers;
    const double x = is_missing ? 0 : value.value_or(0);
    nonzero += x != 0 ? 1 : 0;
    sum += x;
    largest = std::max(largest, x);
    return x;
  }
};

std::set<std::string> labels_of(const std::vector<Strip>& strips) {
  std::set<std::string> labels;
  for (const Strip& strip : strips) labels.insert(label_of(strip.label));
  return labels;
}

class CoreFinder {
 public:
  CoreFinder(const Input& input, const Table& table, const MatrixShape& shape)
      : input_(input),
        shape_(shape),
        top_line_(table.rows[shape.titles].line),
        columns_(shape.columns.size()) {
    for (std::size_t j = 0; j < shape.columns.size(); ++j) {
      all_.columns.push_back({std::string(shape.header ? shape.names[j] : ""), shape.columns[j]});
    }
    Rows rows(input, table.dialect);
    for (Row row; rows.next(row);) {
      if (row.line >= top_line_ + (shape.header ? 1 : 0)) add_row(row);
    }
    for (const auto& [i, values] : {first_, last_}) {
      if (values.empty()) continue;
      rows_[i].misfits = 0;
      for (std::size_t j = 0; j < values.size(); ++j)
        rows_[i].misfits += is_half_of(values[j], columns_[j].sum) ? 0 : 1;
    }
  }

  MatrixCore find() const {
    return {keep(all_.rows, rows_, all_.columns, columns_, true),
            keep(all_.columns, columns_, all_.rows, rows_, false)};
  }

 private:
  using Values = std::pair<std::size_t, std::vector<double>>;

  void add_row(const Row& row) {
    check_quotes(input_, row);
    // Each row of a matrix has its separators, which bounds the work by the size of the file.
    const bool remark =
        row.size() == 1 && !is_amount(row[0]) && row.cells < shape_.end && shape_.end > 2;
    if ((row.cells < shape_.end && !remark) || row.size() > shape_.end) {
      input_.fail(row.line, "this row of the matrix has {}; expected {}",
                  counted(row.cells < shape_.end ? row.cells : row.size(), "column"), shape_.end);
    }
    if (remark) {
      if (++remarks_ == 1) input_.warn(row.line, "skipped {} as a remark", in_quotes(row.text));
      return;
    }
    Contents& own = rows_.emplace_back();
    std::vector<double> values(columns_.size());
    for (std::size_t j = 0; j < columns_.size(); ++j) {
      const std::string_view cell = row[shape_.columns[j]];
      const bool zero = cell == "0";
      const auto value = zero ? 0 : parse_amount(entry_text(cell));
      const bool is_missing =
          !zero && (is_missing_word(cell) || (!cell.empty() && cell == input_.options.missing));
      own.add(cell, value, is_missing);
      values[j] = columns_[j].add(cell, value, is_missing);
    }
    for (std::size_t j = 0; j < columns_.size(); ++j)
      columns_[j].misfits += is_half_of(values[j], own.sum) ? 0 : 1;
    own.misfits = columns_.size();
    all_.rows.push_back(
        {std::string(shape_.label_column ? row[*shape_.label_column] : ""), row.line});
    if (own.nonzero > 0)
      (first_.second.empty() ? first_ : last_) = Values{rows_.size() - 1, std::move(values)};
  }

  // The corner where the totals meet is often left empty.
  static bool holds_sums(const Strip& strip, const Contents& contents, std::size_t length) {
    if (is_total_name(strip.label)) return contents.misfits <= 1 && contents.nonzero > 0;
    return contents.misfits == 0 && contents.largest >= 2 && contents.nonzero > 2 && length > 2;
  }

  std::vector<Strip> keep(const std::vector<Strip>& strips, const std::vector<Contents>& contents,
                          const std::vector<Strip>& across,
                          const std::vector<Contents>& across_contents, bool are_rows) const {
    const std::set<std::string> others = labels_of(across);
    bool totals_across = false;
    for (std::size_t k = 0; k < across.size(); ++k)
      totals_across = totals_across || holds_sums(across[k], across_contents[k], strips.size());
    const std::optional<bool> wanted = input_.options.margins;
    std::vector<Strip> kept;
    for (std::size_t i = 0; i < strips.size(); ++i) {
      const Strip& strip = strips[i];
      const Contents& own = contents[i];
      const bool labelled = are_rows ? shape_.label_column.has_value() : shape_.header;
      const bool matched = !strip.label.empty() && others.contains(label_of(strip.label));
      const bool outer = i == 0 || i + 2 >= strips.size();
      // Where only one side has labels, the count of the other tells whether there is one too many.
      const bool spare =
          !matched && (strips.size() > across.size() || (shape_.header && shape_.label_column));
      const bool text = !matched && own.numbers == 0 &&
                        (own.words > 0 || (labelled && strip.label.empty() && own.missing == 0));
      const bool named = outer && is_total_name(strip.label);
      const bool sums = outer && holds_sums(strip, own, across.size()) &&
                        (totals_across || (spare && !input_.options.bipartite));
      const std::uint64_t line = are_rows ? strip.place : top_line_;
      const std::string what =
          are_rows ? fmt::format("the row {}", in_quotes(strip.label))
                   : fmt::format("column {} ({})", strip.place + 1, in_quotes(strip.label));
      const bool doubtful =
          named && !sums && matched && plain_name(strip.label).find("total") != std::string::npos;
      if (doubtful && !wanted) {
        input_.ask(line,
                   fmt::format("{} does not hold the sums of the others; set `margins`", what),
                   {{{.margins = true}, "if it is no node all the same"},
                    {{.margins = false}, "if it is a node"}});
      }
      if (text || (wanted != false && (sums || (named && spare) || doubtful))) {
        if (own.words + own.numbers > 0)
          input_.warn(line, "skipped {} as {}", what, text ? "remarks" : "totals");
        continue;
      }
      kept.push_back(strip);
      kept.back().unanswered = own.missing > 1 && own.nonzero == 0 && own.numbers <= 1;
    }
    return kept;
  }

  const Input& input_;
  const MatrixShape& shape_;
  std::uint64_t top_line_;
  MatrixCore all_;
  std::vector<Contents> rows_;
  std::vector<Contents> columns_;
  Values first_;  // of the rows that are not all zero, as only these two may be totals
  Values last_;
  std::size_t remarks_ = 0;
};

struct Unmatched {
  std::vector<const Strip*> inner;
  std::vector<const Strip*> outer;

  std::size_t size() const { return inner.size() + outer.size(); }
  const Strip& first() const { return *(outer.empty() ? inner : outer)[0]; }
};

Unmatched find_unmatched(const std::vector<Strip>& strips, const std::set<std::string>& others) {
  const auto is_matched = [&](const Strip& strip) {
    return others.contains(label_of(strip.label));
  };
  const auto first = std::find_if(strips.begin(), strips.end(), is_matched);
  const auto end = std::find_if(strips.rbegin(), strips.rend(), is_matched).base();
  Unmatched unmatched;
  for (auto strip = strips.begin(); strip != strips.end(); ++strip) {
    if (!is_matched(*strip))
      (strip > first && strip < end ? unmatched.inner : unmatched.outer).push_back(&*strip);
  }
  return unmatched;
}

void drop(std::vector<Strip>& strips, const std::vector<const Strip*>& dropped) {
  std::set<std::uint64_t> places;
  for (const Strip* strip : dropped) places.insert(strip->place);
  std::erase_if(strips, [&](const Strip& strip) { return places.contains(strip.place); });
}

}  // namespace

MatrixCore find_core(const Input& input, const Table& table, const MatrixShape& shape) {
  return CoreFinder(input, table, shape).find();
}

void settle_unmatched(const Input& input, std::uint64_t header_line, MatrixCore& core) {
  const Unmatched rows = find_unmatched(core.rows, labels_of(core.columns));
  const Unmatched columns = find_unmatched(core.columns, labels_of(core.rows));
  if (rows.size() + columns.size() == 0) return;
  const bool of_column = !columns.outer.empty() || (columns.size() > 0 && rows.outer.empty());
  const Strip& first = (of_column ? columns : rows).first();
  const std::string doubt =
      fmt::format("the {} {} has no {} of its own", of_column ? "column" : "row",
                  in_quotes(first.label), of_column ? "row" : "column");
  const std::uint64_t line = of_column ? header_line : first.place;
  const std::optional<bool> margins = input.options.margins;
  // A row and a column that both lack the other may be one node, spelled in two ways.
  if (!margins &&
      (!rows.outer.empty() || !columns.outer.empty() || (rows.size() > 0 && columns.size() > 0))) {
    std::vector<Answer> answers;
    if (rows.size() < core.rows.size()) {
      answers.push_back({{.margins = false},
                         "if such rows and columns are nodes, as of those who did not answer"});
      answers.push_back(
          {{.margins = true}, "if those at the edges are no nodes, but totals or attributes"});
    }
    answers.push_back({{.bipartite = true}, "if the rows and the columns are different nodes"});
    if (core.rows.size() == core.columns.size())
      answers.push_back({{.bipartite = false}, "to pair rows and columns by position"});
    if (!input.options.format) answers.push_back(as_edges());
    input.ask(line, doubt + "; set `bipartite` or `margins`", answers);
  }
  if (!margins)
    input.warn(line, "{}; it is a node all the same ({} in all)", doubt,
               counted(rows.size() + columns.size(), "such node"));
  if (margins != true) return;
  drop(core.rows, rows.outer);
  drop(core.columns, columns.outer);
}

}  // namespace bassir
