#include <algorithm>
#include <set>
#include <utility>

#include "netfile/input/cells.hpp"
#include "netfile/input/limits.hpp"
#include "netfile/table/column_names.hpp"
#include "netfile/table/preamble.hpp"
#include "netfile/table/readers.hpp"
#include "text/number.hpp"

namespace bassir {
namespace {

// Sources, targets and weights, perhaps under a title or a row that numbers the edges.
constexpr std::size_t most_rows_on_their_side = 4;

// Whether two neighbouring rows are long and draw on the same labels, as the two ends would.
bool may_lie_on_its_side(const Table& table) {
  for (std::size_t i = 1; i < table.rows.size(); ++i) {
    const Row& upper = table.rows[i - 1];
    const Row& lower = table.rows[i];
    const std::size_t size = upper.size();
    if (size != lower.size() || size < table.margin + 4 || size < table.rows.size() + 2) continue;
    std::set<std::string_view> above;
    std::set<std::string_view> all;
    std::size_t loops = 0;
    std::size_t bits = 0;  // of which a matrix is made
    bool uniform = true;
    for (std::size_t c = table.margin; c < size; ++c) {
      above.insert(upper[c]);
      all.insert({upper[c], lower[c]});
      loops += upper[c] == lower[c] ? 1 : 0;
      for (const std::string_view cell : {upper[c], lower[c]}) {
        bits += cell == "0" || cell == "1" ? 1 : 0;
        uniform = uniform && !is_dictionary(cell) &&
                  (c == table.margin || is_amount(cell) == is_amount(upper.fields.back())) &&
                  (!is_amount(cell) || is_digits(label_of(cell)));
      }
    }
    const std::set<std::string_view> below(lower.fields.begin(), lower.fields.end());
    const std::size_t shared =
        above.size() + below.size() - std::min(all.size(), above.size() + below.size());
    // Four columns may be two edges with a weight and a time.
    const bool shares = size == 4 ? loops == 0 && 2 * shared >= all.size()
                                  : shared > 0 || size > 6 || above.size() == 1;
    if (uniform && shares && 3 * bits < 4 * size && 3 * loops < size) return true;
  }
  return false;
}

bool lies_on_its_side(const Input& input, const Table& table) {
  const FileOptions& options = input.options;
  if (options.transpose) return *options.transpose;
  if (table.rows.size() > most_rows_on_their_side || !options.source.empty() || options.format ||
      options.bipartite || std::any_of(table.rows.begin(), table.rows.end(), names_ends)) {
    return false;
  }
  std::vector<std::string_view> heads;
  for (const Row& row : table.rows) heads.push_back(row[table.margin]);
  if (table.width > 2 && find_ends(heads) && is_digits(table.rows.back().fields.back()))
    return true;
  if (!may_lie_on_its_side(table) && !(table.width > 3 && find_ends(heads))) return false;
  input.ask(
      0, "the table has few rows and many columns, so each column may be an edge; set `transpose`",
      {{{.transpose = true}, "if one row has the sources and the next the targets"},
       {{.transpose = false}, "if each row is an edge"},
       as_lists()});
}

TextFile transposed(const Input& input, const Table& table) {
  if (table.rows.size() > max_title_lines) {
    input.fail(0, "`transpose` is for an edge list of at most {} rows; `reverse` turns a matrix",
               max_title_lines);
  }
  TextFile turned;
  turned.name = input.file.name + " (transposed)";
  std::size_t width = 0;
  for (const Row& row : table.rows) {
    check_quotes(input, row);
    if (row.size() == 1 && width == 0) warn_of_title(input, row);
    if (row.size() > 1) width = std::max(width, row.size());
  }
  for (std::size_t column = 0; column < width; ++column) {
    bool started = false;
    for (const Row& row : table.rows) {
      if (row.size() == 1 && !started) continue;
      if (std::exchange(started, true)) turned.text += '\t';
      append_cell(turned.text, row[column]);
    }
    turned.text += '\n';
  }
  return turned;
}

void read_transposed(const Input& input, const Table& table, Listing& listing) {
  const TextFile turned = transposed(input, table);
  FileOptions options = input.options;
  options.separator = Separator::tab;
  options.skip.reset();
  const Input turned_input = {turned, options, input.warnings};
  listing.details.emplace_back("transposed");
  read_edge_list(turned_input, sample_table(turned_input, names_ends), listing);
  read_stated_direction(input, table.rows[0].line, listing);
}

// As in "1: 2 3".
bool has_colon_after_node(const Row& row) {
  return row[0].ends_with(':') && is_digits(row[0].substr(0, row[0].size() - 1));
}

// METIS lists the neighbours of node n on line n, without n itself, under a line of counts.
void refuse_metis(const Input& input, const Table& table) {
  const Row& first = table.rows[0];
  const auto nodes = parse_unsigned(first[0]);
  const auto edges = parse_unsigned(first[1]);
  const auto differs = [&](const Row& row) { return row.size() != first.size(); };
  if (!nodes || !edges || first.size() > 3 || table.dialect.separator != Separator::space ||
      std::none_of(table.rows.begin(), table.rows.end(), differs)) {
    return;
  }
  std::uint64_t lines = 0;
  std::uint64_t cells = 0;
  Rows rows(input, table.dialect);
  Row row;
  for (rows.next(row); lines <= *nodes && rows.next(row); ++lines) cells += row.size();
  const auto is_pair = [](const Row& other) { return other.size() == 2; };
  if (lines <= *nodes && cells == 2 * *edges &&
      !std::all_of(table.rows.begin() + 1, table.rows.end(), is_pair)) {
    input.fail(0,
               "this looks like a METIS graph, which is not read; start each line after the first "
               "with its node's number, and set `format: adjacency-list` and `skip: 1`");
  }
}

FileFormat read_layout(const Input& input, const Table& table, std::optional<FileFormat> known,
                       Listing& listing) {
  const FileOptions& options = input.options;
  if (!known && options.source.empty() && has_colon_after_node(table.rows.back()))
    known = FileFormat::adjacency_list;
  const bool open = !known && options.source.empty() && options.weight.empty() &&
                    options.tie.empty() && !options.transpose;
  std::optional<MatrixShape> matrix =
      open || known == FileFormat::matrix ? find_labelled_matrix(input, table) : std::nullopt;
  std::optional<Survey> survey = open && !matrix ? find_survey(input, table) : std::nullopt;
  if (known == FileFormat::adjacency_list) survey = find_adjacency_layout(input, table);
  if (!matrix && !survey && (!known || known == FileFormat::edge_list) &&
      lies_on_its_side(input, table)) {
    check_options_apply(input, FileFormat::edge_list);
    read_transposed(input, table, listing);
    return FileFormat::edge_list;
  }
  if (open && !matrix && !survey && !options.header) refuse_metis(input, table);
  if (!matrix && !survey && (known == FileFormat::matrix || (open && is_matrix(input, table)))) {
    matrix = find_matrix_shape(input, table);
  }
  const FileFormat format = matrix   ? FileFormat::matrix
                            : survey ? FileFormat::adjacency_list
                                     : FileFormat::edge_list;
  check_options_apply(input, format);
  if (matrix) {
    read_matrix(input, table, *matrix, listing);
  } else if (survey) {
    read_adjacency_list(input, table, *survey, listing);
  } else {
    read_edge_list(input, table, listing);
  }
  return format;
}

// A band of titles, as NodeXL writes, may hide the header: a row of words that is fuller than all
// above it, or that names the ends.
std::optional<std::uint64_t> lines_above_header(const Table& table) {
  std::size_t fullest = 0;
  for (std::size_t i = 0; i <= table.body() && i + 1 < table.rows.size(); ++i) {
    const auto& cells = table.rows[i].fields;
    const std::size_t filled = cells.size() - std::count(cells.begin(), cells.end(), "");
    if (i > 0 && std::none_of(cells.begin(), cells.end(), is_amount) &&
        (find_twins(cells) || (filled > fullest + 1 && filled >= table.width)))
      return table.rows[i].line - 1;
    fullest = std::max(fullest, filled);
  }
  return std::nullopt;
}

}  // namespace

FileFormat read_table(const Input& input, std::optional<FileFormat> known, Listing& listing) {
  check_line_lengths(input.file, max_table_line_bytes);
  const Table table = sample_table(input, names_ends);
  listing.semicolons = table.dialect.separator == Separator::semicolon;
  try {
    return read_layout(input, table, known, listing);
  } catch (Question& question) {
    if (const auto lines = input.options.skip ? std::nullopt : lines_above_header(table)) {
      question.answers.insert(
          question.answers.begin(),
          {{.skip = lines}, fmt::format("if line {} is the header", *lines + 1)});
    }
    throw;
  }
}

}  // namespace bassir
