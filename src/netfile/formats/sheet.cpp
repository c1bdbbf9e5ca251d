#include "netfile/formats/sheet.hpp"

#include <algorithm>
#include <charconv>
#include <chrono>
#include <cmath>
#include <map>
#include <set>
#include <utility>

#include "netfile/formats/xml.hpp"
#include "netfile/input/labels.hpp"
#include "netfile/input/limits.hpp"
#include "netfile/table/rows.hpp"
#include "text/number.hpp"
#include "text/utf8.hpp"

namespace bassir {
namespace {

constexpr std::size_t max_sheet_columns = 1 << 14;  // as in Excel

// The <t> under <rPh> is how to pronounce the text.
bool is_text_run(const XmlElement& element) {
  return element.name() == "t" && element.path.size() > 2 &&
         element.path[element.path.size() - 2] != "rPh";
}

// A format with days, years or AM and PM. One with only hours or minutes may show a duration.
bool is_date_format(std::string_view code) {
  std::string bare;  // without what is quoted, escaped or in brackets
  for (std::size_t at = 0; at < code.size(); ++at) {
    if (code[at] == '"' || code[at] == '[') {
      at = std::min(code.find(code[at] == '"' ? '"' : ']', at + 1), code.size());
    } else if (code[at] == '\\' || code[at] == '_' || code[at] == '*') {
      ++at;
    } else {
      bare += code[at];
    }
  }
  bare = lower_case(bare);
  return bare.find_first_of("#?") == bare.npos && bare != "standard" &&
         (bare.find_first_of("dy") != bare.npos || bare.find("am/pm") != bare.npos);
}

// Excel counts the days from 30 December 1899.
std::string date_text(double days) {
  using namespace std::chrono;
  const std::int64_t seconds = std::llround(std::clamp(days, 0.0, 3e6) * 86400);
  const year_month_day date = sys_days(1899y / 12 / 30) + std::chrono::days(seconds / 86400);
  std::string day =
      fmt::format("{}-{:02}-{:02}", static_cast<int>(date.year()),
                  static_cast<unsigned>(date.month()), static_cast<unsigned>(date.day()));
  if (seconds % 86400 == 0) return day;
  return fmt::format("{} {:02}:{:02}:{:02}", day, seconds / 3600 % 24, seconds / 60 % 60,
                     seconds % 60);
}

// As in B7. Both count from 1, and are 0 if they are not given.
std::pair<std::uint64_t, std::size_t> row_and_column(std::string_view name) {
  std::size_t column = 0;
  for (; !name.empty() && name[0] >= 'A' && name[0] <= 'Z'; name.remove_prefix(1)) {
    if (column <= max_sheet_columns) column = 26 * column + (name[0] - 'A' + 1);
  }
  return {parse_unsigned(name).value_or(0), column};
}

class SheetReader {
 public:
  SheetReader(Zip& zip, TextFile& sheet, const SharedBySheets& shared, bool decimal_comma)
      : zip_(zip), sheet_(sheet), shared_(shared), decimal_comma_(decimal_comma) {}

  // As a spreadsheet saves it: each row that is not empty has all the columns.
  std::string read(const TextFile& part) {
    read_xml(
        part, "worksheet", [this](const XmlElement& element) { open(element); },
        [this](const XmlElement& element) { close(element); });
    mark_uncalculated();
    warn_of_hidden();
    fill_merged();
    // It is measured first, since a few cells may span a large sheet, or repeat a long text.
    std::uint64_t size = row_;
    for (std::size_t i = 0; i < cells_.size(); ++i) {
      size +=
          text_of(cells_[i]).size() + (i == 0 || cells_[i].row != cells_[i - 1].row ? width_ : 0);
    }
    zip_.charge(size);
    std::string text;
    Cell last = {1, 1, 0, false};
    for (const Cell& cell : cells_) {
      if (cell.row != last.row) {
        text.append(text.empty() ? 0 : width_ - last.column, '\t')
            .append(cell.row - last.row, '\n');
        last.column = 1;
      }
      text.append(cell.column - last.column, '\t');
      append_cell(text, text_of(cell));
      last = cell;
    }
    return text.append(text.empty() ? 0 : width_ - last.column, '\t');
  }

 private:
  struct Cell {
    std::uint64_t row;
    std::size_t column;
    std::size_t text;  // its place among the shared strings, or among the sheet's own
    bool shared;
    bool is_formula = false;

    auto place() const { return std::pair(row, column); }
  };

  const std::string& text_of(const Cell& cell) const {
    return (cell.shared ? shared_.strings : texts_)[cell.text];
  }

  [[noreturn]] void fail(std::string_view message) const {
    throw InputError(located(sheet_.name, row_, message));
  }

  void warn(std::uint64_t row, std::string_view message) const {
    sheet_.warnings.push_back(located(sheet_.name, row, message));
  }

  // XlsxWriter stores 0 for each formula, unless it is told the result.
  void mark_uncalculated() {
    if (!shared_.awaits_calculation) return;
    std::set<std::size_t> calculated, marked;
    for (const Cell& cell : cells_) {
      if (cell.is_formula && text_of(cell) != "0") calculated.insert(cell.column);
    }
    for (const Cell& cell : cells_) {
      if (!cell.is_formula || cell.shared || calculated.contains(cell.column)) continue;
      texts_[cell.text] = uncalculated;
      if (marked.insert(cell.column).second && marked.size() == 1)
        warn(cell.row, fmt::format("the formulas in column {} were never calculated", cell.column));
    }
  }

  void warn_of_hidden() const {
    std::set<std::uint64_t> rows, columns;
    for (const Cell& cell : cells_) {
      if (std::binary_search(hidden_rows_.begin(), hidden_rows_.end(), cell.row))
        rows.insert(cell.row);
      if (hidden_columns_[cell.column]) columns.insert(cell.column);
    }
    if (!rows.empty()) {
      warn(
          *rows.begin(),
          fmt::format("hidden rows, as of a filter, are read like the others ({} in all); to leave "
                      "them out, copy the visible ones to a new sheet",
                      rows.size()));
    }
    if (!columns.empty())
      warn(0, fmt::format("column {} is hidden, but is read and counted like the others",
                          *columns.begin()));
  }

  // A cell that spans rows stands in each, as in the index that pandas writes. One that only spans
  // columns is a title.
  void fill_merged() {
    std::vector<Cell> filled;
    const auto from = [&](std::uint64_t row, std::size_t column) {
      return std::ranges::lower_bound(cells_, std::pair(row, column), {}, &Cell::place);
    };
    for (const auto& [first, last_row] : merged_) {
      const auto top = from(first.first, first.second);
      if (top == cells_.end() || top->place() != first) continue;
      for (auto next = from(top->row + 1, 0); next != cells_.end() && next->row <= last_row;
           next = from(next->row + 1, 0)) {
        zip_.charge(4 * sizeof(Cell));
        filled.push_back({next->row, top->column, top->text, top->shared});
      }
    }
    if (filled.empty()) return;
    cells_.insert(cells_.begin(), filled.begin(), filled.end());
    std::ranges::stable_sort(cells_, {}, &Cell::place);
    const auto covers = [](const Cell& a, const Cell& b) { return a.place() == b.place(); };
    cells_.erase(std::unique(cells_.begin(), cells_.end(), covers), cells_.end());
  }

  void open(const XmlElement& element) {
    if (element.is("sheetData/row/c")) {
      start_cell(element);
    } else if (element.is("sheetData/row")) {
      const std::uint64_t next =
          element.find("r") ? parse_unsigned(element["r"]).value_or(0) : row_ + 1;
      if (next <= row_) fail("the workbook is damaged: its rows are out of order");
      if (next > max_sheet_rows) fail(fmt::format("more than {} rows, the limit", max_sheet_rows));
      row_ = next;
      column_ = 0;
      if (is_true(element["hidden"])) hidden_rows_.push_back(row_);
    } else if (element.is("cols/col") && is_true(element["hidden"])) {
      const auto limit = [&](std::string_view end) {
        return std::min<std::uint64_t>(parse_unsigned(element[end]).value_or(0), max_sheet_columns);
      };
      for (std::size_t c = limit("min"), last = limit("max"); c <= last && !hidden_columns_[c]; ++c)
        hidden_columns_[c] = true;
    } else if (element.is("mergeCells/mergeCell")) {
      const std::string_view range = element["ref"];
      merged_.emplace_back(row_and_column(range.substr(0, range.find(':'))),
                           row_and_column(range.substr(range.find(':') + 1)).first);
    }
  }

  void start_cell(const XmlElement& element) {
    std::size_t next = row_and_column(element["r"]).second;
    if (next == 0) next = column_ + 1;
    if (next <= column_) fail("the workbook is damaged: its cells are out of order");
    if (next > max_sheet_columns)
      fail(fmt::format("more than {} columns, the limit", max_sheet_columns));
    column_ = next;
    type_ = element["t"];
    const std::uint64_t style = parse_unsigned(element["s"]).value_or(0);
    is_date_ = style < shared_.shows_date.size() && shared_.shows_date[style];
    value_.clear();
    has_formula_ = false;
  }

  void close(const XmlElement& element) {
    if (element.is("sheetData/row/c/v") || is_text_run(element)) value_ += element.text;
    if (element.is("sheetData/row/c/f")) has_formula_ = true;
    if (element.is("sheetData/row/c")) add_cell();
  }

  std::string shown_value() const {
    if (value_.empty() && has_formula_ && type_ != "str") {
      fail(fmt::format(
          "the formula in column {} has no stored result; open the workbook and save it again",
          column_));
    }
    if (value_.empty()) return "";
    if (type_ == "b") return value_ == "0" ? "FALSE" : "TRUE";
    const auto number = type_.empty() || type_ == "n" ? parse_real(value_) : std::nullopt;
    if (number && is_date_ && !(has_formula_ && number == 0.0))
      return date_text(*number + (shared_.counts_from_1904 ? 1462 : 0));
    if (!number || is_digits(value_)) return cell_text(value_);
    std::string text = fmt::format("{}", *number);  // 0.1 is stored as 0.10000000000000001
    if (decimal_comma_) std::replace(text.begin(), text.end(), '.', ',');
    return text;
  }

  void add_cell() {
    Cell cell = {row_, column_, texts_.size(), type_ == "s" && !value_.empty(), has_formula_};
    if (cell.shared) {
      cell.text = parse_unsigned(value_).value_or(shared_.strings.size());
      if (cell.text >= shared_.strings.size())
        fail("the workbook is damaged: a cell's text is missing");
    } else {
      std::string text = shown_value();
      if (text.empty()) return;
      texts_.push_back(std::move(text));
    }
    if (text_of(cell).empty()) return;
    cells_.push_back(cell);
    width_ = std::max(width_, column_);
  }

  Zip& zip_;
  TextFile& sheet_;
  const SharedBySheets& shared_;
  bool decimal_comma_;
  std::vector<Cell> cells_;  // that are not empty
  std::vector<std::string> texts_;
  std::vector<std::uint64_t> hidden_rows_;
  std::vector<bool> hidden_columns_ = std::vector<bool>(max_sheet_columns + 1);
  // The first row and column of each merged range, and its last row.
  std::vector<std::pair<std::pair<std::uint64_t, std::size_t>, std::uint64_t>> merged_;
  std::size_t width_ = 0;
  std::uint64_t row_ = 0;
  std::size_t column_ = 0;  // from 1
  std::string type_;
  std::string value_;
  bool has_formula_ = false;
  bool is_date_ = false;
};

}  // namespace

// Excel writes what XML cannot hold as _x000D_. A cell must stay on its row's line.
std::string cell_text(std::string_view stored) {
  std::string text;
  while (!stored.empty()) {
    std::uint32_t code = 0;
    const bool escaped = stored.size() >= 7 && stored.starts_with("_x") && stored[6] == '_' &&
                         std::from_chars(&stored[2], &stored[6], code, 16).ptr == &stored[6] &&
                         is_character(code);
    text += escaped ? utf8_of(code) : std::string(1, stored[0]);
    stored.remove_prefix(escaped ? 7 : 1);
  }
  std::replace_if(
      text.begin(), text.end(),
      [](char c) { return c == '\n' || c == '\r' || c == '\t' || c == '\0'; }, ' ');
  return std::string(trimmed(text));
}

std::vector<std::string> read_shared_strings(const TextFile& part) {
  std::vector<std::string> strings;
  std::string text;
  read_xml(
      part, "sst", [](const XmlElement&) {},
      [&](const XmlElement& element) {
        if (is_text_run(element)) text += element.text;
        if (element.is("si")) strings.push_back(cell_text(std::exchange(text, "")));
      });
  return strings;
}

std::vector<bool> read_date_styles(const TextFile& part) {
  std::map<std::uint64_t, bool> custom;
  std::vector<bool> shows_date;
  read_xml(part, "styleSheet", [&](const XmlElement& element) {
    const std::uint64_t id = parse_unsigned(element["numFmtId"]).value_or(0);
    if (element.is("numFmts/numFmt")) custom[id] = is_date_format(element["formatCode"]);
    if (!element.is("cellXfs/xf")) return;
    // The formats that are built in; those from 27 on are East Asian.
    const bool is_known = (id >= 14 && id <= 19) || id == 22 || (id >= 27 && id <= 31) ||
                          id == 36 || (id >= 50 && id <= 58);
    shows_date.push_back(custom.contains(id) ? custom[id] : is_known);
  });
  return shows_date;
}

void read_cells(Zip& zip, const TextFile& part, const SharedBySheets& shared, bool decimal_comma,
                TextFile& sheet) {
  sheet.text = SheetReader(zip, sheet, shared, decimal_comma).read(part);
}

}  // namespace bassir
