#pragma once

#include <zlib.h>

#include <cstdint>
#include <string>
#include <utility>
#include <vector>

namespace bassir {

using ZipMembers = std::vector<std::pair<std::string, std::string>>;

/// A zip archive that stores these names and contents without packing them.
inline std::string zipped(const ZipMembers& members) {
  const auto number = [](std::uint64_t value, int bytes) {
    std::string text;
    for (; bytes > 0; --bytes, value >>= 8) text += static_cast<char>(value & 0xFF);
    return text;
  };
  std::string files;
  std::string directory;
  for (const auto& [name, bytes] : members) {
    const auto crc = crc32_z(0, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size());
    const std::string common = number(20, 2) + number(0, 8) + number(crc, 4) +
                               number(bytes.size(), 4) + number(bytes.size(), 4) +
                               number(name.size(), 2) + number(0, 2);
    directory.append("PK\x01\x02").append(number(20, 2)).append(common).append(number(0, 10));
    directory.append(number(files.size(), 4)).append(name);
    files.append("PK\x03\x04").append(common).append(name).append(bytes);
  }
  return files + directory + "PK\x05\x06" + number(0, 4) + number(members.size(), 2) +
         number(members.size(), 2) + number(directory.size(), 4) + number(files.size(), 4) +
         number(0, 2);
}

/// A workbook with these <sheet> elements, the rows of each sheet, and these shared strings.
inline std::string workbook(const std::string& sheets, const std::vector<std::string>& rows,
                            const std::string& strings = "") {
  ZipMembers members = {{"xl/workbook.xml", "<workbook><sheets>" + sheets + "</sheets></workbook>"},
                        {"xl/sharedStrings.xml", "<sst>" + strings + "</sst>"}};
  std::string links =
      "<Relationship Id='s' Type='x/sharedStrings' Target='/xl/sharedStrings.xml'/>";
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const std::string id = std::to_string(i + 1);
    links.append("<Relationship Id='")
        .append(id)
        .append("' Type='x/worksheet' Target='s")
        .append(id)
        .append("'/>");
    members.emplace_back("xl/s" + id,
                         "<worksheet><sheetData>" + rows[i] + "</sheetData></worksheet>");
  }
  members.emplace_back("xl/_rels/workbook.xml.rels",
                       "<Relationships>" + links + "</Relationships>");
  return zipped(members);
}

}  // namespace bassir
