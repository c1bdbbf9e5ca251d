#include "netfile/table/matrix_shape.hpp"

#include <algorithm>
#include <span>
#include <unordered_map>

#include "netfile/input/amounts.hpp"
#include "netfile/input/cells.hpp"
#include "netfile/input/labels.hpp"
#include "netfile/input/limits.hpp"
#include "netfile/table/column_names.hpp"
#include "netfile/table/preamble.hpp"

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
  if (!is_entry(top[last]) && !is_missing_word(top[last])) return true;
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
    input.ask(
        top.line,
        fmt::format(
            "{} may number the columns or be a row of the matrix; set `header` to true or false",
            in_quotes(top.text)),
        {{{.header = true}, "if it numbers them"}, {{.header = false}, "if it is a row"}});
  }
  return false;
}

// Whether the row is too like the next to be a title.
bool is_full(const Row& row, const Row& next) {
  const auto filled = std::count_if(row.fields.begin(), row.fields.end(),
                                    [](std::string_view cell) { return !cell.empty(); });
  return row.cells == next.cells && 2 * static_cast<std::size_t>(filled) > row.cells;
}

// Without what programs and people change in a header: case, punctuation, and R's X before a
// number.
std::string loose_label(std::string_view cell) {
  const std::string label = label_of(cell);
  const std::string plain = is_amount(label) ? label : plain_name(label);
  return plain.starts_with('x') && is_digits(plain.substr(1)) ? plain.substr(1)
         : plain.empty()                                      ? label
                                                              : plain;
}

// How many cells of the column are names in the header; 0 unless most are, and those columns hold
// entries.
std::size_t count_row_labels(Names names, std::size_t label, RowSpan rows) {
  std::unordered_map<std::string, std::size_t> column_of;
  for (std::size_t column = 0; column < names.size(); ++column) {
    if (column != label && !names[column].empty())
      column_of.emplace(loose_label(names[column]), column);
  }
  std::vector<std::pair<const Row*, std::size_t>> matches;
  for (const Row& row : rows) {
    const auto own = column_of.find(loose_label(row[label]));
    if (own == column_of.end()) continue;
    matches.emplace_back(&row, own->second);
    column_of.erase(own);
  }
  if (matches.size() < 2 || 2 * matches.size() <= rows.size()) return 0;
  std::size_t words = 0;
  std::size_t entries = 0;
  bool hollow = true;
  bool binary = true;
  for (const auto& [row, own] : matches) {
    for (const auto& match : matches) {
      const std::string_view cell = (*row)[match.second];
      const auto entry = parse_amount(entry_text(cell));
      words += entry || is_missing_word(cell) || match.second == own ? 0 : 1;
      entries += entry.value_or(0) != 0 ? 1 : 0;
      hollow =
          hollow && (match.second != own || entry.value_or(0) == 0 || !is_amount((*row)[label]));
      binary = binary && (entry.value_or(0) == 0 || entry == 1);
    }
  }
  // pandas numbers the rows and columns of an edge list in the same way.
  const bool numbered = is_amount((*matches[0].first)[label]);
  const bool fits = entries > 0 && 10 * words <= matches.size() * matches.size() &&
                    (!numbered || (matches.size() > 2 && (hollow || binary)));
  return fits ? matches.size() : 0;
}

// A square with no header, and a label or a remark at the end of each row.
std::optional<MatrixShape> find_words_last(const Input& input, const Table& table) {
  const std::size_t end = table.width;
  const auto fits = [&](const Row& row) {
    return row.size() == end && is_entry(row[0]) && !is_entry(row[end - 1]) &&
           !is_missing_word(row[end - 1]);
  };
  if (input.options.header == true || end < 5 ||
      !std::all_of(table.rows.begin(), table.rows.end(), fits) ||
      count_rows(input, table, end) + 1 != end) {
    return std::nullopt;
  }
  MatrixShape shape;
  Labels words;
  for (const Row& row : table.rows) words.add(row[end - 1], 0);
  if (words.size() == table.rows.size()) shape.label_column = end - 1;
  shape.end = end;
  shape.rows = end - 1;
  for (std::size_t column = 0; column + 1 < end; ++column) shape.columns.push_back(column);
  return shape;
}

struct Traits {
  bool numbers = true;
  bool binary = true;
  bool binary_inside = true;  // and hollow, but for the last row and column, which may be totals
  bool hollow = true;         // zeros on the diagonal
  bool symmetric = true;
  bool starts_with_ids = true;
  bool column_of_fractions = false;  // beside two of whole numbers
  std::size_t columns_of_ids = 0;    // with only whole numbers, and not only 0 and 1
};

Traits traits_of(RowSpan rows, const MatrixShape& shape) {
  Traits traits;
  const auto value = [&](std::size_t i, std::size_t j) {
    return parse_amount(entry_text(rows[i][shape.columns[j]]));
  };
  const std::size_t looked_at = std::min<std::size_t>(shape.columns.size(), 50);
  std::size_t words = 0;
  std::size_t whole_columns = 0;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    for (std::size_t j = 0; j < looked_at; ++j) {
      const auto entry = value(i, j);
      if (!entry) {
        words += (i == j && i > 0) || is_missing_word(rows[i][shape.columns[j]]) ? 0 : 1;
        continue;
      }
      traits.binary &= *entry == 0 || *entry == 1;
      const bool last = i + 1 == rows.size() || j + 1 == shape.columns.size();
      traits.binary_inside &= last || ((*entry == 0 || *entry == 1) && (i != j || *entry == 0));
      traits.hollow &= i != j || *entry == 0;
      traits.symmetric &= j >= rows.size() || i >= looked_at || entry == value(j, i);
      traits.starts_with_ids &= j >= 2 || is_digits(entry_text(rows[i][shape.columns[j]])) ||
                                as_whole_number(rows[i][shape.columns[j]]);
    }
  }
  for (std::size_t j = 0; j < looked_at; ++j) {
    const auto count = [&](auto test) {
      return static_cast<std::size_t>(std::count_if(
          rows.begin(), rows.end(), [&](const Row& row) { return test(row[shape.columns[j]]); }));
    };
    traits.column_of_fractions |=
        count([](std::string_view cell) { return is_digits(label_of(entry_text(cell))); }) == 0;
    whole_columns += count(is_digits) == rows.size() ? 1 : 0;
    traits.columns_of_ids += count(is_digits) == rows.size() && count([](std::string_view cell) {
                                                                  return cell != "0" && cell != "1";
                                                                }) > 1
                                 ? 1
                                 : 0;
  }
  traits.column_of_fractions &= whole_columns > 1;
  traits.numbers = words <= 1;  // one typo should get a matrix's error
  return traits;
}

}  // namespace

std::optional<MatrixShape> find_labelled_matrix(const Input& input, const Table& table) {
  if (input.options.header == false || input.options.bipartite) return std::nullopt;
  const std::size_t most =
      std::min(input.options.skip ? 1 : max_title_lines + 1, table.rows.size() - 1);
  for (std::size_t titles = 0; titles < most; ++titles) {
    const Row& header = table.rows[titles];
    const RowSpan below = RowSpan(table.rows).subspan(titles + 1);
    if (names_ends(header) || (titles > 0 && is_full(table.rows[titles - 1], header))) break;
    // R writes no name above its row names.
    const bool short_header = header.cells + 1 == below[0].cells && !header[table.margin].empty();
    std::vector<std::string_view> names = header.fields;
    if (short_header) names.insert(names.begin(), "");
    const auto is_word = [](std::string_view name) {
      return name.empty() || (!is_entry(name) && !is_missing_word(name));
    };
    if (names.size() < 3 || std::none_of(names.begin() + static_cast<std::ptrdiff_t>(
                                                             std::min(table.margin, names.size())),
                                         names.end(), is_word))
      continue;
    MatrixShape shape;
    shape.titles = titles;
    shape.header = true;
    shape.end = names.size();
    for (const Row& row : below) shape.end = std::max(shape.end, row.size());
    names.resize(shape.end);
    std::size_t most_labels = 0;
    for (std::size_t label = table.margin; label < shape.end; ++label) {
      const bool outer = label < table.margin + 3 || label + 3 >= shape.end;
      // The first row of a symmetric matrix repeats its first column as well.
      const std::size_t labels =
          outer && is_word(names[label]) ? count_row_labels(names, label, below) : 0;
      if (labels > most_labels) shape.label_column = label;
      most_labels = std::max(most_labels, labels);
    }
    if (!shape.label_column) continue;
    const std::size_t label = *shape.label_column;
    // What stands left of labels that start a row is an index or an attribute.
    const Names before = Names(names).first(label);
    const bool first =
        label < table.margin + 3 && std::none_of(below.begin(), below.end(), [&](const Row& row) {
          return !row[label].empty() &&
                 std::find(before.begin(), before.end(), row[label]) != before.end();
        });
    for (std::size_t column = first ? label : table.margin; column < shape.end; ++column) {
      if (column == label) continue;
      shape.columns.push_back(column);
      shape.names.push_back(names[column]);
    }
    return shape;
  }
  return std::nullopt;
}

MatrixShape find_matrix_shape(const Input& input, const Table& table) {
  const std::size_t margin = table.margin;
  if (const auto shape = find_words_last(input, table)) return *shape;
  MatrixShape shape;
  std::size_t end = 0;
  for (const Row& row : RowSpan(table.rows).subspan(table.body())) end = std::max(end, row.size());
  const auto is_title = [&](const Row& row, const Row& next) {
    const auto is_text = [](std::string_view cell) {
      return !is_entry(cell) && !is_missing_word(cell);
    };
    const std::string size = std::to_string(end);
    if (end > 4 && row.size() <= 2 && row[0] == size && row.fields.back() == size) return true;
    if (!is_text(row[0])) return false;
    return row.size() == 1 || row.cells + 1 < end ||
           (is_text(row.fields.back()) && is_text(next.fields.back()) &&
            !is_text(table.rows.back().fields.back())) ||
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
    const std::string_view last = below.back()[margin];
    if (short_header || (shape.header && rows[0][margin].empty()) ||
        (!is_entry(last) && !is_missing_word(last)) ||
        (shape.rows + 1 == width &&
         (has_distinct_numbers(below, margin) || (shape.header && !is_digits(last))))) {
      shape.label_column = margin;
    }
  }
  shape.end = end;
  for (std::size_t column = margin + (shape.label_column ? 1 : 0); column < end; ++column) {
    shape.columns.push_back(column);
    if (shape.header) shape.names.push_back(rows[0][column - (short_header ? 1 : 0)]);
  }
  return shape;
}

bool is_matrix(const Input& input, const Table& table) {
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
  const std::size_t columns = shape.columns.size();
  const bool square = shape.rows == columns;
  const std::string_view first = rows.back()[table.margin];
  const bool labelled = shape.label_column && std::find(shape.names.begin(), shape.names.end(),
                                                        first) != shape.names.end();
  if (labelled &&
      (is_digits(first) ? square && traits.hollow && traits.numbers : square || traits.numbers))
    return true;
  if (!traits.numbers || columns < 3 || rows.size() < 3) return false;
  if (traits.binary_inside && columns > 3 && shape.rows + 1 >= columns && shape.rows <= columns + 1)
    return true;
  if (traits.binary || columns > 2 * widest_edge_list) return true;
  if (!square) return !shape.label_column && !traits.starts_with_ids && traits.hollow;
  if (traits.hollow) return true;
  // An edge list may have as many rows as columns by chance.
  const bool plain =
      traits.symmetric || labelled || (traits.columns_of_ids < 2 && !traits.column_of_fractions);
  const bool wide = columns > widest_edge_list;
  if (!wide && !labelled && (shape.label_column || shape.header) &&
      (traits.starts_with_ids || !plain))
    return false;
  if (plain && (wide || !traits.starts_with_ids)) return true;
  if (traits.symmetric || labelled || wide || !traits.starts_with_ids) {
    std::vector<Answer> answers = {as_edges(),
                                   {{.format = FileFormat::matrix}, "if each row is a node"}};
    if (has(table.rows, [&](const Row& row) { return row.size() != rows.back().size(); }))
      answers.insert(answers.begin(), as_lists());
    input.ask(0, "this may be an edge list or a matrix; set `format`", answers);
  }
  input.warn(0, "read this square of numbers as an edge list; set `format: matrix` if it is one");
  return false;
}

}  // namespace bassir
