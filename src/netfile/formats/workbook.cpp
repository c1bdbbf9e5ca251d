#include "netfile/formats/workbook.hpp"

#include <algorithm>
#include <limits>
#include <map>
#include <utility>

#include "netfile/formats/sheet.hpp"
#include "netfile/formats/xml.hpp"
#include "netfile/input/input.hpp"

namespace bassir {
namespace {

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

struct Workbook {
  std::vector<std::string> names;  // of the sheets that hold cells, and not charts
  std::vector<std::string> paths;
  std::vector<bool> hidden;
  SharedBySheets shared;
};

Workbook read_workbook(Zip& zip) {
  Workbook book;
  std::map<std::string, std::string, std::less<>> worksheets;
  std::string strings_path;
  std::string styles_path;
  read_xml(read_part(zip, "xl/_rels/workbook.xml.rels"), "Relationships",
           [&](const XmlElement& link) {
             const std::string target(link["Target"]);
             const std::string path = target.starts_with('/') ? target.substr(1) : "xl/" + target;
             if (link["Type"].ends_with("/worksheet")) worksheets.emplace(link["Id"], path);
             if (link["Type"].ends_with("/sharedStrings")) strings_path = path;
             if (link["Type"].ends_with("/styles")) styles_path = path;
           });
  read_xml(read_part(zip, "xl/workbook.xml"), "workbook", [&](const XmlElement& sheet) {
    if (sheet.is("workbookPr")) book.shared.counts_from_1904 = is_true(sheet["date1904"]);
    if (sheet.is("calcPr")) book.shared.awaits_calculation = is_true(sheet["fullCalcOnLoad"]);
    const auto path = worksheets.find(sheet["id"]);
    if (!sheet.is("sheets/sheet") || path == worksheets.end() ||
        book.names.size() == max_zip_members)
      return;
    book.names.push_back(cell_text(sheet["name"]));
    book.paths.push_back(path->second);
    book.hidden.push_back(!is_among(sheet["state"], {"", "visible"}));
  });
  if (find_part(zip, strings_path))
    book.shared.strings = read_shared_strings(read_part(zip, strings_path));
  if (find_part(zip, styles_path))
    book.shared.shows_date = read_date_styles(read_part(zip, styles_path));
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
    read_cells(zip, read_part(zip, book.paths[i]), book.shared, options.decimal == Decimal::comma,
               sheet);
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
    return read(choose_part(zip.name(), &FileOptions::sheet, options.sheet, "sheet", book.names));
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
