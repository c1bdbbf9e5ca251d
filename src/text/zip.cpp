#include "text/zip.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "base/checksum.hpp"
#include "base/error.hpp"
#include "text/gzip.hpp"
#include "text/utf8.hpp"
#include "text/words.hpp"

// The places of the fields are those of PKWARE's APPNOTE.TXT, sections 4.3 and 4.5.3. Minizip is
// not used, since that of Debian 12 misreads the sizes of zip64.
namespace bassir {
namespace {

constexpr std::uint64_t see_zip64 = 0xFFFFFFFF;
constexpr std::uint64_t deflated = 8;

// Windows writes names in a code page that it does not state. They go into messages and results.
std::string printable_path(std::string_view path) {
  std::string text;
  while (!path.empty()) {
    const auto [code, length] = first_character(path);
    text += code == malformed || code < ' ' ? "?" : code == '\\' ? "/" : path.substr(0, length);
    path.remove_prefix(length);
  }
  return text;
}

}  // namespace

bool is_zip(std::string_view bytes) {
  return bytes.starts_with("PK\x03\x04") || bytes.starts_with("PK\x05\x06");
}

Zip::Zip(std::string name, std::string_view bytes, std::uint64_t max_bytes)
    : name_(std::move(name)), bytes_(bytes), max_bytes_(max_bytes) {
  const std::uint64_t end = bytes.rfind("PK\x05\x06");
  if (end == bytes.npos) refuse_as_damaged();
  std::uint64_t count = number_at(end + 10, 2);
  std::uint64_t at = number_at(end + 16, 4);
  if (end >= 20 && part_at(end - 20, 4) == "PK\x06\x07") {
    const std::uint64_t end64 = number_at(end - 12, 8);
    if (part_at(end64, 4) != "PK\x06\x06") refuse_as_damaged();
    count = number_at(end64 + 32, 8);
    at = number_at(end64 + 48, 8);
  }
  if (count == 0) refuse_as_damaged();
  if (count > max_zip_members) {
    throw InputError(fmt::format("{}: holds more than {} files, the limit; unpack it first", name_,
                                 max_zip_members));
  }
  for (; count > 0; --count) at = read_entry(at);
}

std::string_view Zip::part_at(std::uint64_t at, std::uint64_t size) const {
  if (at > bytes_.size() || size > bytes_.size() - at) refuse_as_damaged();
  return bytes_.substr(at, size);
}

std::uint64_t Zip::number_at(std::uint64_t at, std::size_t size) const {
  const std::string_view part = part_at(at, size);
  std::uint64_t number = 0;
  while (size > 0) number = number << 8U | static_cast<unsigned char>(part[--size]);
  return number;
}

std::uint64_t Zip::read_entry(std::uint64_t at) {
  if (part_at(at, 4) != "PK\x01\x02") refuse_as_damaged();
  Entry entry = {.is_encrypted = (number_at(at + 8, 2) & 1U) != 0,
                 .method = number_at(at + 10, 2),
                 .crc = number_at(at + 16, 4),
                 .packed_size = number_at(at + 20, 4),
                 .size = number_at(at + 24, 4),
                 .start = number_at(at + 42, 4)};
  const std::string_view path = part_at(at + 46, number_at(at + 28, 2));
  const std::uint64_t extras = at + 46 + path.size(), end = extras + number_at(at + 30, 2);
  for (std::uint64_t extra = extras; extra + 4 <= end; extra += 4 + number_at(extra + 2, 2)) {
    if (number_at(extra, 2) != 1) continue;
    std::uint64_t field = extra + 4;
    for (std::uint64_t* large : {&entry.size, &entry.packed_size, &entry.start}) {
      if (*large == see_zip64) *large = number_at(std::exchange(field, field + 8), 8);
    }
  }
  if (std::string member = printable_path(path.substr(0, 1023)); !member.ends_with('/')) {
    members_.push_back(std::move(member));
    entries_.push_back(entry);
  }
  return end + number_at(at + 32, 2);
}

void Zip::refuse_as_damaged() const {
  throw InputError(fmt::format(
      "{}: the zip archive or workbook is empty, cut short or damaged; fetch or save it again",
      name_));
}

void Zip::charge(std::uint64_t bytes) {
  charged_ += std::min(bytes, max_bytes_ + 1);
  check_unpacked_size(name_, "zip", charged_, bytes_.size(), max_bytes_);
}

std::uint64_t Zip::room() const { return unpack_limit(bytes_.size(), max_bytes_) - charged_; }

std::string Zip::unpack(std::size_t member) {
  const Entry& entry = entries_[member];
  if (entry.is_encrypted || (entry.method != 0 && entry.method != deflated)) {
    throw InputError(
        fmt::format("{}: {} is {}; unpack it first", name_, in_quotes(members_[member]),
                    entry.is_encrypted ? "encrypted" : "packed by another method than deflate"));
  }
  charge(entry.size);
  if (part_at(entry.start, 4) != "PK\x03\x04") refuse_as_damaged();
  const std::string_view packed =
      part_at(entry.start + 30 + number_at(entry.start + 26, 2) + number_at(entry.start + 28, 2),
              entry.packed_size);
  std::string text = entry.method == 0 ? std::string(packed) : inflate_raw(packed, entry.size);
  if (text.size() != entry.size || crc_of(text.data(), text.size()) != entry.crc)
    refuse_as_damaged();
  return text;
}

}  // namespace bassir
