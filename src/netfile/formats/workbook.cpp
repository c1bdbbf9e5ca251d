#include "netfile/formats/workbook.hpp"

#include <algorithm>
#include <charconv>
#include <limits>
#include <map>
#include <utility>

#include "netfile/formats/xml.hpp"
#include "netfile/input/input.hpp"
#include "netfile/input/labels.hpp"
#include "netfile/input/limits.hpp"
#include "netfile/table/rows.hpp"
#include "text/number.hpp"
#include "text/utf8.hpp"

namespace bassir {
namespace {

constexpr std::size_t max_sheet_columns = 1 << 14;  // as in Excel

std::optional<std::size_t> find_part(const Zip& zip, std::string_view path) {
  const std::string wanted = lower_case(path);
  for (std::size_t i = 0; i < zip.members().size(); ++i) {
    if (zip.members()[i].size() == wanted.size() && lower_case(zip.members()[i]) == wanted)
      return i;
  }
  return std::nullopt;
}

TextFile read_part(Zip& zip, const std::string& path) {
  const auto member = find_part(zip, path);
  if (!member) {
    throw InputError(located(zip.name(), 0,
                             fmt::format("the workbook is damaged: it lacks {}", in_quotes(path))));
  }
  std::string bytes = zip.unpack(*member);
  const TextOptions options = {.max_bytes = bytes.size(),
                               .max_line_bytes = std::numeric_limits<std::uint64_t>::max()};
  return decode_text(fmt::format("{}/{}", zip.name(), zip.members()[*member]), std::move(bytes),
                     options);
}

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

// The <t> under <rPh> is how to pronounce the text.
bool is_text_run(const XmlElement& element) {
  return element.name() == "t" && element.path.size() > 2 &&
         element.path[element.path.size() - 2] != "rPh";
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

class SheetReader {
 public:
  SheetReader(Zip& zip, std::string name, const std::vector<std::string>& strings,
              bool decimal_comma)
      : zip_(zip), name_(std::move(name)), strings_(strings), decimal_comma_(decimal_comma) {}

  // As a spreadsheet saves it: each row that is not empty has all the columns.
  std::string read(const TextFile& part) {
    read_xml(
        part, "worksheet", [this](const XmlElement& element) { open(element); },
        [this](const XmlElement& element) { close(element); });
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
  };

  const std::string& text_of(const Cell& cell) const {
    return (cell.shared ? strings_ : texts_)[cell.text];
  }

  [[noreturn]] void fail(std::string_view message) const {
    throw InputError(located(name_, row_, message));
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
    }
  }

  void start_cell(const XmlElement& element) {
    std::size_t next = 0;
    for (const char letter : element["r"]) {
      if (letter >= 'A' && letter <= 'Z' && next <= max_sheet_columns)
        next = 26 * next + (letter - 'A' + 1);
    }
    if (next == 0) next = column_ + 1;
    if (next <= column_) fail("the workbook is damaged: its cells are out of order");
    if (next > max_sheet_columns)
      fail(fmt::format("more than {} columns, the limit", max_sheet_columns));
    column_ = next;
    type_ = element["t"];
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
    if (!number || is_digits(value_)) return cell_text(value_);
    std::string text = fmt::format("{}", *number);  // 0.1 is stored as 0.10000000000000001
    if (decimal_comma_) std::replace(text.begin(), text.end(), '.', ',');
    return text;
  }

  void add_cell() {
    Cell cell = {row_, column_, texts_.size(), type_ == "s" && !value_.empty()};
    if (cell.shared) {
      cell.text = parse_unsigned(value_).value_or(strings_.size());
      if (cell.text >= strings_.size()) fail("the workbook is damaged: a cell's text is missing");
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
  std::string name_;
  const std::vector<std::string>& strings_;
  bool decimal_comma_;
  std::vector<Cell> cells_;  // that are not empty
  std::vector<std::string> texts_;
  std::size_t width_ = 0;
  std::uint64_t row_ = 0;
  std::size_t column_ = 0;  // from 1
  std::string type_;
  std::string value_;
  bool has_formula_ = false;
};

struct Workbook {
  std::vector<std::string> names;  // of the sheets that hold cells, and not charts
  std::vector<std::string> paths;
  std::vector<bool> hidden;
  std::vector<std::string> strings;
};

Workbook read_workbook(Zip& zip) {
  Workbook book;
  std::map<std::string, std::string, std::less<>> worksheets;
  std::string strings_path;
  read_xml(read_part(zip, "xl/_rels/workbook.xml.rels"), "Relationships",
           [&](const XmlElement& link) {
             const std::string target(link["Target"]);
             const std::string path = target.starts_with('/') ? target.substr(1) : "xl/" + target;
             if (link["Type"].ends_with("/worksheet")) worksheets.emplace(link["Id"], path);
             if (link["Type"].ends_with("/sharedStrings")) strings_path = path;
           });
  read_xml(read_part(zip, "xl/workbook.xml"), "workbook", [&](const XmlElement& sheet) {
    const auto path = worksheets.find(sheet["id"]);
    if (!sheet.is("sheets/sheet") || path == worksheets.end() ||
        book.names.size() == max_zip_members)
      return;
    book.names.push_back(cell_text(sheet["name"]));
    book.paths.push_back(path->second);
    book.hidden.push_back(!is_among(sheet["state"], {"", "visible"}));
  });
  if (find_part(zip, strings_path))
    book.strings = read_shared_strings(read_part(zip, strings_path));
  return book;
}

}  // namespace

bool is_workbook(const Zip& zip) { return find_part(zip, "xl/workbook.xml").has_value(); }

std::string find_rates_sheet(Zip& zip) {
  const std::vector<std::string> names = read_workbook(zip).names;
  const auto named = std::find_if(names.begin(), names.end(), [](const std::string& name) {
    return lower_case(name) == "rates";
  });
  if (named != names.end()) return *named;
  if (names.size() < 2) return "";
  throw InputError(located(zip.name(), 0,
                           "the workbook has several sheets; call the one with the rates 'rates'"));
}

TextFile read_sheet(Zip& zip, const FileOptions& options) {
  const Workbook book = read_workbook(zip);
  const auto read = [&](std::size_t i) {
    TextFile sheet;
    sheet.name = fmt::format("{}[{}]", zip.name(), book.names[i]);
    sheet.packaging = "xlsx, sheet " + in_quotes(book.names[i]);
    sheet.text = SheetReader(zip, sheet.name, book.strings, options.decimal == Decimal::comma)
                     .read(read_part(zip, book.paths[i]));
    return sheet;
  };
  std::vector<TextFile> filled;
  for (std::size_t i = 0; options.sheet.empty() && i < book.names.size() && filled.size() < 2;
       ++i) {
    if (book.hidden[i]) continue;
    if (TextFile sheet = read(i); !sheet.text.empty()) filled.push_back(std::move(sheet));
  }
  if (book.names.empty())
    throw InputError(located(zip.name(), 0, "the workbook has no sheet of cells"));
  if (filled.size() != 1)
    return read(choose_part(zip.name(), "sheet", options.sheet, "sheet", book.names));
  for (std::size_t i = 0; i < book.names.size(); ++i) {
    if (!book.hidden[i]) continue;
    filled[0].warnings.push_back(
        located(zip.name(), 0,
                fmt::format("passed over a hidden sheet, which `sheet: {}` reads",
                            as_yaml(book.names[i]))));
  }
  return std::move(filled[0]);
}

}  // namespace bassir
