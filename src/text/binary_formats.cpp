#include "text/binary_formats.hpp"

#include <fmt/format.h>

#include <array>
#include <string>

#include "base/error.hpp"
#include "text/words.hpp"

namespace bassir {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view matlab =
    "a MATLAB file; there, save the matrix with writematrix(full(A), 'network.csv')";
constexpr std::string_view stata = "a Stata file; there, save it with `export delimited`";
constexpr std::string_view r_data =
    "an R data file; load it in R, and save it with write.csv or igraph's write_graph";
constexpr std::string_view spss = "an SPSS file; there, save it as CSV";
constexpr std::string_view pickle =
    "a Python pickle; load it, and save it with to_csv or networkx.write_graphml";
constexpr std::string_view tar = "a tar archive; unpack it first";

struct Signature {
  std::size_t offset;
  std::string_view magic;
  std::string_view advice;
  bool spells_a_name = false;  // so that it counts only in a file that cannot be text
};

constexpr auto signatures = std::to_array<Signature>({
    {0, "PK\x03\x04", "a zip archive or a workbook; unpack it, or save the sheet as CSV"},
    {0, "\xD0\xCF\x11\xE0",
     "an old or encrypted Excel workbook; save it as .xlsx with no password, or the sheet as CSV"},
    {4, "1AY&SY", "packed with bzip2; unpack it first"},
    {0, "\xFD\x37zXZ", "packed with xz; unpack it first"},
    {0, "\x28\xB5\x2F\xFD", "packed with zstd; unpack it first"},
    {0, "\x1F\x8B", "packed with gzip twice; unpack it first"},
    {0, "7z\xBC\xAF", "a 7-Zip archive; unpack it first"},
    {0, "Rar!\x1A\x07", "a RAR archive; unpack it first"},
    {257, "ustar\0"sv, tar},
    {257, "ustar  \0"sv, tar},
    {0, "\x89HDF", "an HDF5 file; expected text, so save the table as CSV"},
    {0, "{\\rtf", "rich text; save it as plain text"},
    {0, "%PDF-", "a PDF document; save its table as CSV"},
    {0, "MATLAB 5.0 MAT-file", matlab},
    {0, "MATLAB 7.3 MAT-file", matlab},
    {0, "<stata_dta>", stata},
    {1, "\x02\x01\0"sv, stata},  // after the number of its release
    {1, "\x01\x01\0"sv, stata},
    {0, "\x93NUMPY", "a NumPy array; save it with numpy.savetxt"},
    {0, "RDX2\n", r_data},
    {0, "RDX3\n", r_data},
    {0, "RDA2\nA\n", r_data},
    {0, "RDA3\nA\n", r_data},
    {0, "X\n\0\0\0"sv, r_data},
    {0, "$FL2@", spss},
    {0, "$FL3@", spss},
    {12, "\xC2\xEA\x81\x60", "a SAS file; there, save it as CSV with PROC EXPORT"},
    {0, "PAR1", "a Parquet file; load it with pandas, and save it with to_csv", true},
    {0, "ARROW1\0"sv, "an Arrow or Feather file; load it with pandas, and save it with to_csv"},
    {0, "SQLite format 3\0"sv, "an SQLite database; save the table of edges as CSV"},
    {0, "\xE2\x9B\xBE gt", "a graph-tool file; there, save it as GraphML, or download the CSV"},
    {0, "\x80\x02", pickle},
    {0, "\x80\x03", pickle},
    {0, "\x80\x04", pickle},
    {0, "\x80\x05", pickle},
});

// These have no signature, or hide it under a packing that is not read.
std::string_view advice_by_extension(std::string_view name) {
  const std::string extension = lower_case(name.substr(name.rfind('.') + 1));
  if (is_among(extension, {"rds", "rda", "rdata"})) return r_data;
  if (extension == "##h" || extension == "##d") return "a UCINET file; there, export it as Pajek";
  return extension == "mat" ? matlab : "";
}

}  // namespace

void refuse_binary_formats(std::string_view name, std::string_view bytes) {
  const auto refuse = [&](std::string_view advice) {
    throw InputError(fmt::format("{}: this is {}", name, advice));
  };
  // Text in UTF-16 or UTF-32 has zero bytes too, but fewer in a row.
  const std::string_view top = bytes.substr(0, 4096);
  const bool binary = top.find("\0\0\0\0"sv) != std::string_view::npos;
  const std::string_view by_extension = advice_by_extension(name);
  if (!by_extension.empty() && (binary || top.starts_with("BZh") || top.starts_with("\xFD"))) {
    refuse(by_extension);
  }
  for (const auto& [offset, magic, advice, spells_a_name] : signatures) {
    if (top.size() <= offset || !top.substr(offset).starts_with(magic)) continue;
    if (!spells_a_name || top.find('\0') != std::string_view::npos) refuse(advice);
  }
}

}  // namespace bassir
