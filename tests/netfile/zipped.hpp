#pragma once

#include <zlib.h>

#include <cstdint>
#include <string>
#include <utility>
#include <vector>

namespace bassir {

using ZipMembers = std::vector<std::pair<std::string, std::string>>;

/// A zip archive that stores these names and contents without packing them.
inline std::string zipped(const ZipMembers& members, bool zip64 = false) {
  const auto number = [](std::uint64_t value, int bytes) {
    std::string text;
    for (; bytes > 0; --bytes, value >>= 8) text += static_cast<char>(value & 0xFF);
    return text;
  };
  std::string files;
  std::string directory;
  for (const auto& [name, bytes] : members) {
    const auto crc = crc32_z(0, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size());
    const std::string size = number(zip64 ? ~0U : bytes.size(), 4);
    const std::string extra = !zip64 ? ""
                                     : number(1, 2) + number(24, 2) + number(bytes.size(), 8) +
                                           number(bytes.size(), 8) + number(files.size(), 8);
    std::string common = number(20, 2) + number(0, 8) + number(crc, 4);
    common.append(size).append(size).append(number(name.size(), 2)).append(number(extra.size(), 2));
    directory.append("PK\x01\x02").append(number(20, 2)).append(common).append(number(0, 10));
    directory.append(number(zip64 ? ~0U : files.size(), 4)).append(name).append(extra);
    files.append("PK\x03\x04").append(common).append(name).append(extra).append(bytes);
  }
  const auto end = [&](int count_bytes, int size_bytes) {
    return number(members.size(), count_bytes) + number(members.size(), count_bytes) +
           number(directory.size(), size_bytes) + number(files.size(), size_bytes);
  };
  if (!zip64) return files + directory + "PK\x05\x06" + number(0, 4) + end(2, 4) + number(0, 2);
  return files + directory + "PK\x06\x06" + number(44, 8) + number(45, 4) + number(0, 8) +
         end(8, 8) + "PK\x06\x07" + number(0, 4) + number(files.size() + directory.size(), 8) +
         number(1, 4) + "PK\x05\x06" + std::string(16, '\xFF') + number(0, 2);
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
