#include "netfile/table/table.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <tuple>

#include "netfile/input/amounts.hpp"
#include "netfile/input/cells.hpp"
#include "netfile/input/limits.hpp"
#include "text/number.hpp"

namespace bassir {
namespace {

constexpr std::size_t sampled_rows = 200;
constexpr std::size_t sampled_fields = 200'000;

template <typename Test>
std::size_t count_in_body(const Table& table, Test test) {
  const auto first = table.rows.begin() + static_cast<std::ptrdiff_t>(table.body());
  return std::count_if(first, table.rows.end(), test);
}

std::size_t body_size(const Table& table) { return table.rows.size() - table.body(); }

void measure(Table& table) {
  std::map<std::size_t, std::size_t> rows_of_width;
  for (std::size_t i = 0; i < table.rows.size(); ++i) {
    const std::size_t width = table.rows[i].size();
    rows_of_width[width] += i < table.body() ? 1 : sampled_rows;  // the top only breaks ties
    if (rows_of_width[width] >= rows_of_width[table.width]) table.width = width;
  }
  // Only a title may stand alone in the margin.
  const auto uses_margin = [&](const Row& row) {
    return !row[table.margin].empty() && row.size() > table.margin + 1;
  };
  while (table.margin + 2 < table.width &&
         std::none_of(table.rows.begin(), table.rows.end(), uses_margin)) {
    ++table.margin;
  }
}

Table sample(const Input& input, Dialect dialect) {
  Table table;
  table.dialect = dialect;
  Rows rows(input, dialect);
  std::size_t fields = 0;
  for (Row row; table.rows.size() < sampled_rows && rows.next_or_comment(row); row = {}) {
    if (row.comment && (!table.rows.empty() || table.comments.size() == sampled_rows)) continue;
    fields += row.cells;
    if (row.comment && fields > sampled_fields) continue;
    (row.comment ? table.comments : table.rows).push_back(std::move(row));
    if (fields > sampled_fields && table.rows.size() > max_title_lines + 3) break;
  }
  measure(table);
  return table;
}

// Two names in quotes or parentheses, or two plain ones and a value: "a b 0,5", but not "Ann Lee,
// 5".
bool is_surely_spaced(const Row& row) {
  if (!row.bad_quote && row.text.find("\" \"") != std::string_view::npos) return true;
  if (row[0].starts_with('(') && row[0].ends_with(')') && row[1].ends_with(')') &&
      row.text.find('\t') == std::string_view::npos)
    return true;
  const auto is_plain = [](std::string_view id) { return id.find_first_of(",;|") == id.npos; };
  return row.size() == 3 && is_plain(row[0]) && is_plain(row[1]) && is_amount(row[2]) &&
         row.text.find('\t') == std::string_view::npos;
}

// How well a separator explains the file. Of equals, the one tried first wins.
auto merit(const Input& input, const Table& table, HeaderTest is_header) {
  const std::size_t body = body_size(table);
  const bool spaces = table.dialect.separator == Separator::space;
  const std::size_t split =
      count_in_body(table, [](const Row& row) { return row.cells >= 2 && !row.bad_quote; });
  const bool splits =
      2 * split > body || (input.options.format == FileFormat::adjacency_list && split > 0);
  const std::size_t numbered = count_in_body(table, [&](const Row& row) {
    return parse_real(row[table.margin]) && parse_real(row[table.margin + 1]);
  });
  const std::size_t regular = count_in_body(
      table, [&](const Row& row) { return row.size() == table.width && !row.bad_quote; });
  const auto top = table.rows.begin() +
                   static_cast<std::ptrdiff_t>(std::min(table.rows.size(), max_title_lines + 1));
  const bool headed = std::any_of(table.rows.begin(), top, is_header);
  // Names hold spaces more often than any other separator, so spaces need more evidence.
  const auto is_lone_tuple = [](const Row& row) {
    return row.size() == 1 && row[0].starts_with('(');
  };
  const bool sure = spaces && std::any_of(table.rows.begin(), table.rows.end(), is_surely_spaced) &&
                    count_in_body(table, [&](const Row& row) {
                      return is_surely_spaced(row) || is_lone_tuple(row);
                    }) == body;
  const bool likely = splits && !spaces;
  return std::tuple(headed && likely, 2 * numbered > body ? numbered : 0, sure,
                    likely ? regular : 0, likely, spaces);
}

bool has_hashtags(const Table& table) {
  const auto points_to_one = [](const Row& row) { return is_hashtag(row[1]); };
  if (!table.rows.empty() && table.is_numeric(table.margin)) return false;
  return std::any_of(table.rows.begin(), table.rows.end(), points_to_one) ||
         std::any_of(table.comments.begin(), table.comments.end(),
                     [&](const Row& row) { return is_hashtag(row.text) && points_to_one(row); });
}

Table sample_with(const Input& input, Separator separator) {
  Table table = sample(input, {separator, false});
  return has_hashtags(table) ? sample(input, {separator, true}) : std::move(table);
}

Table sample_with_best_separator(const Input& input, HeaderTest is_header) {
  Table best = sample_with(input, Separator::tab);
  for (const Separator separator :
       {Separator::semicolon, Separator::comma, Separator::pipe, Separator::space}) {
    Table table = sample_with(input, separator);
    if (table.rows.empty()) continue;
    if (best.rows.empty() || merit(input, table, is_header) > merit(input, best, is_header)) {
      best = std::move(table);
    }
  }
  return best;
}

std::string counted_from_1(std::vector<std::size_t> columns) {
  for (std::size_t& column : columns) ++column;
  return fmt::format("{}", fmt::join(columns, ","));
}

}  // namespace

std::size_t Table::body() const { return std::min(rows.size() / 2, max_title_lines + 1); }

std::size_t Table::next_used(std::size_t column) const {
  const auto uses = [&](const Row& row) { return !row[column].empty(); };
  ++column;
  while (column + 1 < width && std::none_of(rows.begin(), rows.end(), uses)) ++column;
  return column;
}

bool Table::is_numeric(std::size_t column) const {
  const std::size_t numbers =
      count_in_body(*this, [&](const Row& row) { return is_amount(row[column]); });
  const std::size_t missing =
      count_in_body(*this, [&](const Row& row) { return is_missing_word(row[column]); });
  return numbers > 0 && 10 * numbers >= 9 * (body_size(*this) - missing);
}

Table sample_table(const Input& input, HeaderTest is_header) {
  Table table = input.options.separator ? sample_with(input, *input.options.separator)
                                        : sample_with_best_separator(input, is_header);
  if (table.rows.empty()) {
    input.fail(0, "the file is empty{}", table.comments.empty() ? "" : " but for comments");
  }
  table.dialect.stray_spaces = table.dialect.separator == Separator::tab && table.is_numeric(0);
  return table;
}

std::string describe(Dialect dialect) {
  return fmt::format("{}-separated", separator_names[static_cast<std::size_t>(dialect.separator)]);
}

std::string describe_naming(std::size_t respondent, const std::vector<std::size_t>& named) {
  return fmt::format("column {} names those in {}", respondent + 1, counted_from_1(named));
}

Answer as_edges() { return {{.format = FileFormat::edge_list}, "if each row is an edge"}; }

Answer as_ends(std::size_t source, std::size_t target, std::string meaning) {
  return {{.source = std::to_string(source + 1), .target = std::to_string(target + 1)},
          std::move(meaning)};
}

Answer as_lists(std::optional<bool> header) {
  return {{.format = FileFormat::adjacency_list, .header = header},
          "if each row is a node and then those that it names"};
}

Answer as_lists(bool header, std::size_t respondent, const std::vector<std::size_t>& named) {
  return {{.format = FileFormat::adjacency_list,
           .header = header,
           .source = std::to_string(respondent + 1),
           .target = counted_from_1(named)},
          "if " + describe_naming(respondent, named)};
}

void ask_about_header(const Input& input, const Row& row) {
  input.ask(
      row.line,
      fmt::format("{} may be a header or an edge; set `header` to true or false",
                  in_quotes(row.text)),
      {{{.header = true}, "if it names the columns"}, {{.header = false}, "if it names nodes"}});
}

void warn_of_title(const Input& input, const Row& row) {
  if (row.text.starts_with("sep=")) return;  // Excel's note of the separator
  input.warn(row.line, "skipped {} as a title", in_quotes(row.text));
}

}  // namespace bassir
