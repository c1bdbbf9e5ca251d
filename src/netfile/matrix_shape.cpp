#include "netfile/matrix_shape.hpp"

#include <algorithm>
#include <span>

#include "netfile/amounts.hpp"
#include "netfile/column_names.hpp"
#include "netfile/labels.hpp"
#include "netfile/limits.hpp"
#include "netfile/preamble.hpp"

namespace bassir {
namespace {

// A square of numbers up to this size could be an edge list with further columns.
constexpr std::size_t widest_edge_list = 6;

using RowSpan = std::span<const Row>;

bool is_entry(std::string_view cell) { return is_amount(entry_text(cell)); }

std::size_t count_rows(const Input& input, const Table& table, std::size_t enough) {
  Rows rows(input, table.dialect);
  std::size_t count = 0;
  for (Row row; count < enough && rows.next(row);) ++count;
  return count;
}

// Whether the cells are 0, 1, 2... or 1, 2, 3...
template <typename Cell>
bool counts_up(std::size_t size, Cell cell) {
  const std::size_t first = cell(0) == "0" ? 0 : 1;
  for (std::size_t i = 0; i < size; ++i) {
    if (cell(i) != std::to_string(first + i)) return false;
  }
  return true;
}

bool has_distinct_numbers(RowSpan rows, std::size_t column) {
  Labels seen;
  for (const Row& row : rows) {
    if (is_digits(row[column])) seen.add(row[column], 0);
  }
  return seen.size() == rows.size();
}

// Whether the row holds the labels of the rows below it, from the given column on.
bool repeats_labels(const Row& top, std::size_t from, RowSpan below, std::size_t margin) {
  Labels names;
  for (std::size_t column = from; column < top.size(); ++column) names.add(top[column], 0);
  Labels found;
  for (const Row& row : below) {
    if (names.find(row[margin])) found.add(row[margin], 0);
  }
  return names.size() + from == top.size() && !below.empty() && found.size() == below.size();
}

bool has_header(const Input& input, RowSpan rows, std::size_t margin, std::size_t width,
                std::size_t count) {
  if (input.options.header) return *input.options.header;
  const Row& top = rows[0];
  // Its first cell may be a row's label, and its second may be NA on the diagonal.
  const std::size_t last = top.size() - 1;
  if (!is_entry(top[last])) return true;
  if (rows.size() == 1) return false;
  const RowSpan below = rows.subspan(1);
  const bool cornered = top[margin].empty() || !is_entry(top[margin]);
  if (cornered && repeats_labels(top, margin + 1, below, margin)) return true;
  if (top.cells + 1 == below[0].cells && repeats_labels(top, margin, below, margin)) return true;
  if (count == width + 1 && repeats_labels(top, margin, RowSpan(&top, 1), margin) && width > 2) {
    return std::all_of(top.fields.begin() + static_cast<std::ptrdiff_t>(margin), top.fields.end(),
                       is_digits);
  }
  if (count == width && width > 3 && repeats_labels(top, margin + 1, below, margin) &&
      counts_up(width - 1, [&](std::size_t i) { return top[margin + 1 + i]; })) {
    input.fail(top.line,
               "{} may number the columns or be a row of the matrix; set `header` to true or false",
               in_quotes(top.text));
  }
  return false;
}

struct Traits {
  bool numbers = true;
  bool binary = true;
  bool hollow = true;  // zeros on the diagonal
  bool symmetric = true;
  bool starts_with_ids = true;
};

Traits traits_of(RowSpan rows, const MatrixShape& shape) {
  Traits traits;
  const auto value = [&](std::size_t i, std::size_t j) {
    return parse_amount(entry_text(rows[i][shape.left + j]));
  };
  const std::size_t looked_at = std::min<std::size_t>(shape.columns, 50);
  std::size_t words = 0;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    for (std::size_t j = 0; j < looked_at; ++j) {
      const auto entry = value(i, j);
      if (!entry) {
        words += i == j && i > 0 ? 0 : 1;
        continue;
      }
      traits.binary &= *entry == 0 || *entry == 1;
      traits.hollow &= i != j || *entry == 0;
      traits.symmetric &= j >= rows.size() || i >= looked_at || entry == value(j, i);
      traits.starts_with_ids &= j >= 2 || is_digits(entry_text(rows[i][shape.left + j])) ||
                                as_whole_number(rows[i][shape.left + j]);
    }
  }
  traits.numbers = words <= 1;  // one slip should get a matrix's error
  return traits;
}

}  // namespace

std::string_view entry_text(std::string_view cell) {
  if (cell.empty() || cell == "FALSE" || cell == "False" || cell == "false") return "0";
  return cell == "TRUE" || cell == "True" || cell == "true" ? "1" : cell;
}

MatrixShape find_matrix_shape(const Input& input, const Table& table) {
  const std::size_t margin = table.margin;
  MatrixShape shape;
  std::size_t end = 0;
  for (const Row& row : RowSpan(table.rows).subspan(table.body())) end = std::max(end, row.size());
  const auto is_title = [&](const Row& row, const Row& next) {
    if (row[0].empty() || is_entry(row[0])) return false;
    const bool ends_in_text = !is_entry(row.fields.back());
    return row.size() == 1 || row.cells + 1 < end ||
           (ends_in_text && !is_entry(next.fields.back())) ||
           (table.dialect.separator == Separator::space && row.size() > end);
  };
  const std::size_t most =
      input.options.skip ? 0 : std::min(max_title_lines, table.rows.size() - 1);
  while (shape.titles < most && is_title(table.rows[shape.titles], table.rows[shape.titles + 1])) {
    ++shape.titles;
  }
  const RowSpan rows = RowSpan(table.rows).subspan(shape.titles);
  for (const Row& row : rows) end = std::max(end, row.size());
  const std::size_t width = end - std::min(end, margin);
  const std::size_t count = count_rows(input, table, shape.titles + width + 3) - shape.titles;
  shape.header = has_header(input, rows, margin, width, count);
  shape.rows = count - (shape.header ? 1 : 0);
  const RowSpan below = rows.subspan(shape.header ? 1 : 0);
  const bool short_header =
      shape.header && !below.empty() && rows[0].size() + 1 == end && !rows[0][margin].empty();
  if (!below.empty()) {
    const bool index = has_distinct_numbers(below, margin);
    shape.row_labels = short_header || (shape.header && rows[0][margin].empty()) ||
                       !is_entry(below.back()[margin]) ||
                       (shape.rows + 1 == width && (shape.header || index));
  }
  shape.left = margin + (shape.row_labels ? 1 : 0);
  shape.columns = end - std::min(end, shape.left);
  for (std::size_t j = 0; shape.header && j < shape.columns; ++j) {
    shape.names.push_back(rows[0][shape.left + j - (short_header ? 1 : 0)]);
  }
  return shape;
}

bool is_matrix(const Input& input, const Table& table) {
  const FileOptions& options = input.options;
  if (!options.source.empty() || !options.weight.empty()) return false;
  const auto has = [](const std::vector<Row>& rows, auto test) {
    return std::any_of(rows.begin(), rows.end(), test);
  };
  if (!has(table.rows, [&](const Row& row) { return row.size() > table.margin + 2; })) return false;
  if (has(table.rows, names_ends) || has(table.comments, names_ends)) return false;
  if (read_preamble(input).declared != Declared::nothing) return false;
  const MatrixShape shape = find_matrix_shape(input, table);
  const RowSpan rows = RowSpan(table.rows).subspan(shape.titles + (shape.header ? 1 : 0));
  if (rows.size() < 2) return false;
  const Traits traits = traits_of(rows, shape);
  const bool square = shape.rows == shape.columns;
  const std::string_view first = rows.back()[table.margin];
  const bool labelled = shape.row_labels && std::find(shape.names.begin(), shape.names.end(),
                                                      first) != shape.names.end();
  if (labelled && (!is_digits(first) || (square && traits.hollow && traits.numbers))) return true;
  if (!traits.numbers || shape.columns < 3 || rows.size() < 3) return false;
  if (traits.binary || shape.columns > 2 * widest_edge_list) return true;
  if (!square) return !shape.row_labels && !traits.starts_with_ids && traits.hollow;
  if (traits.hollow || shape.columns > widest_edge_list) return true;
  if (!labelled && (shape.row_labels || shape.header)) return !traits.starts_with_ids;
  if (!traits.starts_with_ids) return true;
  if (traits.symmetric || labelled) {
    input.fail(0, "this may be an edge list or a matrix; set `format` to edge-list or matrix");
  }
  input.warn(0, "read this square of numbers as an edge list; set `format: matrix` if it is one");
  return false;
}

}  // namespace bassir
