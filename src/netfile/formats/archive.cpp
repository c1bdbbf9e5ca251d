#include "netfile/formats/archive.hpp"

#include <algorithm>
#include <limits>

#include "base/checksum.hpp"
#include "netfile/formats/workbook.hpp"
#include "netfile/input/input.hpp"

namespace bassir {
namespace {

TextOptions text_options(const FileOptions& options) {
  // XML and JSON may be one line. The readers of tables have their own limit.
  return {.max_line_bytes = std::numeric_limits<std::uint64_t>::max(),
          .encoding = options.encoding};
}

std::string base_name(std::string_view path) {
  return lower_case(path.substr(path.rfind('/') + 1));
}

// What systems and authors pack beside their data. Citations and metadata may also be a network.
enum class Role : std::uint8_t { data, by_product, unsure };

Role role_of_member(std::string_view path) {
  const std::string name = base_name(path);
  const std::string stem = name.substr(0, name.find('.'));
  const std::string ending = name.substr(name.rfind('.') + 1);
  if (path.starts_with("__MACOSX/") ||
      is_among(stem, {"", "readme", "license", "licence", "copying", "gprops"}) ||
      is_among(name, {"thumbs.db", "desktop.ini", "citation"}) ||
      is_among(ending, {"md", "pdf", "html", "htm", "png", "jpg", "bib", "cff"}))
    return Role::by_product;
  return stem == "meta" || name == "citation.txt" ? Role::unsure : Role::data;
}

void refuse_other_documents(const Zip& zip) {
  const auto refuse = [&](std::string_view advice) {
    throw InputError(located(zip.name(), 0, fmt::format("this is {}", advice)));
  };
  for (const std::string& path : zip.members()) {
    if (path == "META-INF/manifest.xml") refuse("an OpenDocument file; save it as .xlsx or CSV");
    if (path == "xl/workbook.bin") refuse("a binary Excel workbook; save it as .xlsx or CSV");
    if (path == "word/document.xml") refuse("a Word document; save its table as .xlsx or CSV");
    if (path == "Index/Document.iwa") refuse("a Numbers document; export it as .xlsx or CSV");
    if (path == "Project_xml") refuse("a Gephi project; there, export the graph as GEXF");
  }
  const auto is_array = [](const std::string& path) { return path.ends_with(".npy"); };
  if (!zip.members().empty() && std::all_of(zip.members().begin(), zip.members().end(), is_array)) {
    refuse("a NumPy archive; save the matrix with numpy.savetxt or scipy.io.mmwrite");
  }
}

TextFile read_member(Zip& zip, std::size_t member, const FileOptions& options) {
  std::string bytes = zip.unpack(member);
  TextOptions text = text_options(options);
  text.max_bytes = bytes.size() + zip.room();  // a member may be packed again, with gzip
  const std::string& path = zip.members()[member];
  TextFile file = decode_text(fmt::format("{}/{}", zip.name(), path), std::move(bytes), text);
  file.packaging = fmt::format("zip, member {}{}{}", in_quotes(path),
                               file.packaging.empty() ? "" : ", ", file.packaging);
  return file;
}

// Netzschleuder and Gephi's users keep edges.csv beside nodes.csv, which also has the lone nodes.
std::optional<std::size_t> find_nodes_beside(const Zip& zip, std::size_t edges) {
  std::string wanted = lower_case(zip.members()[edges]);
  const std::size_t at = wanted.rfind("edge");
  if (at == std::string::npos || wanted.find('/', at) != std::string::npos) return std::nullopt;
  wanted.replace(at, 4, "node");
  for (std::size_t i = 0; i < zip.members().size(); ++i) {
    if (lower_case(zip.members()[i]) == wanted) return i;
  }
  return std::nullopt;
}

Unpacked read_chosen(Zip& zip, const std::vector<std::size_t>& members,
                     const FileOptions& options) {
  for (std::size_t i = 0; options.member.empty() && members.size() == 2 && i < 2; ++i) {
    if (find_nodes_beside(zip, members[i]) != members[1 - i]) continue;
    TextFile edges = read_member(zip, members[i], options);
    return {std::move(edges), read_member(zip, members[1 - i], options)};
  }
  std::vector<std::string> names;
  names.reserve(members.size());
  for (const std::size_t member : members) names.push_back(zip.members()[member]);
  const std::size_t chosen =
      members[choose_part(zip.name(), &FileOptions::member, options.member, "file", names)];
  Unpacked unpacked = {read_member(zip, chosen, options)};
  if (const auto nodes = find_nodes_beside(zip, chosen)) {
    unpacked.file.warnings.push_back(
        located(zip.name(), 0,
                fmt::format("{} is not read, so nodes without edges are left out",
                            in_quotes(zip.members()[*nodes]))));
  }
  return unpacked;
}

Unpacked read_archive(Zip& zip, const FileOptions& options) {
  refuse_other_documents(zip);
  std::vector<std::size_t> members;
  std::vector<std::size_t> unsure;
  for (std::size_t i = 0; i < zip.members().size(); ++i) {
    const std::string& path = zip.members()[i];
    const Role role = path == options.member ? Role::data : role_of_member(path);
    if (role != Role::by_product) (role == Role::data ? members : unsure).push_back(i);
  }
  if (members.empty()) members.swap(unsure);
  if (members.empty()) throw InputError(located(zip.name(), 0, "the archive holds no network"));
  Unpacked unpacked = read_chosen(zip, members, options);
  for (std::size_t n = 0; n < unsure.size() && options.member.empty(); ++n) {
    unpacked.file.warnings.push_back(
        located(zip.name(), 0,
                fmt::format("passed over a file that may be the network; `member: {}` reads it",
                            as_yaml(zip.members()[unsure[n]]))));
  }
  return unpacked;
}

}  // namespace

Unpacked unpack(std::string name, std::string bytes, const FileOptions& options) {
  const TextOptions text = text_options(options);
  std::optional<Zip> zip;
  if (is_zip(bytes)) zip.emplace(name, bytes, text.max_bytes);
  const bool workbook = zip && is_workbook(*zip);
  if (!options.sheet.empty() && !workbook)
    throw InputError(located(name, 0, "`sheet` applies only to an .xlsx workbook"));
  if (!options.member.empty() && (!zip || workbook))
    throw InputError(located(name, 0, "`member` applies only to a zip archive"));
  if (!zip) return {decode_text(std::move(name), std::move(bytes), text)};
  Unpacked unpacked =
      workbook ? Unpacked{read_sheet(*zip, options), {}, true} : read_archive(*zip, options);
  unpacked.file.checksum = checksum(bytes);
  return unpacked;
}

Unpacked unpack_rates(std::string name, std::string bytes, FileOptions options) {
  if (is_zip(bytes)) {
    Zip zip(name, bytes, text_options(options).max_bytes);
    if (!is_workbook(zip))
      throw InputError(located(name, 0, "this is a zip archive; unpack the rates table first"));
    options.sheet = find_rates_sheet(zip);
  }
  return unpack(std::move(name), std::move(bytes), options);
}

}  // namespace bassir
