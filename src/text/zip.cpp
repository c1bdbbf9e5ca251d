#include "text/zip.hpp"

#include <fmt/format.h>
#include <minizip/unzip.h>

#include <algorithm>
#include <array>

#include "base/error.hpp"
#include "text/gzip.hpp"
#include "text/utf8.hpp"
#include "text/words.hpp"

namespace bassir {

struct MemoryFile {
  std::string_view bytes;
  std::uint64_t at = 0;
};

namespace {

zlib_filefunc64_def functions_for(MemoryFile& file) {
  zlib_filefunc64_def functions{};
  functions.opaque = &file;
  functions.zopen64_file = [](void* self, const void*, int) { return self; };
  functions.zread_file = [](void* self, void*, void* out, uLong size) -> uLong {
    auto& [bytes, at] = *static_cast<MemoryFile*>(self);
    const std::size_t copied = bytes.copy(static_cast<char*>(out), size, at);
    at += copied;
    return copied;
  };
  functions.ztell64_file = [](void* self, void*) -> ZPOS64_T {
    return static_cast<MemoryFile*>(self)->at;
  };
  functions.zseek64_file = [](void* self, void*, ZPOS64_T offset, int origin) -> long {
    auto& [bytes, at] = *static_cast<MemoryFile*>(self);
    const std::uint64_t to = offset + (origin == ZLIB_FILEFUNC_SEEK_CUR   ? at
                                       : origin == ZLIB_FILEFUNC_SEEK_END ? bytes.size()
                                                                          : 0);
    if (to > bytes.size()) return -1;
    at = to;
    return 0;
  };
  functions.zclose_file = [](void*, void*) { return 0; };
  functions.zerror_file = [](void*, void*) { return 0; };
  return functions;
}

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

struct Zip::Reader {
  struct Entry {
    unz64_file_pos place;
    unz_file_info64 info;
  };

  MemoryFile file;
  std::unique_ptr<void, decltype(&unzClose)> archive = {nullptr, unzClose};
  std::vector<Entry> entries;
};

bool is_zip(std::string_view bytes) {
  return bytes.starts_with("PK\x03\x04") || bytes.starts_with("PK\x05\x06");
}

Zip::Zip(std::string name, std::string_view bytes, std::uint64_t max_bytes)
    : name_(std::move(name)), max_bytes_(max_bytes), reader_(std::make_unique<Reader>()) {
  reader_->file.bytes = bytes;
  zlib_filefunc64_def functions = functions_for(reader_->file);
  reader_->archive.reset(unzOpen2_64("", &functions));
  void* const archive = reader_->archive.get();
  unz_global_info64 whole{};
  if (archive == nullptr || unzGetGlobalInfo64(archive, &whole) != UNZ_OK) refuse_as_damaged();
  if (whole.number_entry > max_zip_members) {
    throw InputError(fmt::format("{}: holds more than {} files, the limit; unpack it first", name_,
                                 max_zip_members));
  }
  for (std::uint64_t i = 0; i < whole.number_entry; ++i) {
    Reader::Entry entry{};
    std::array<char, 1024> path{};
    if ((i == 0 ? unzGoToFirstFile(archive) : unzGoToNextFile(archive)) != UNZ_OK ||
        unzGetFilePos64(archive, &entry.place) != UNZ_OK ||
        unzGetCurrentFileInfo64(archive, &entry.info, path.data(), path.size() - 1, nullptr, 0,
                                nullptr, 0) != UNZ_OK) {
      refuse_as_damaged();
    }
    std::string member = printable_path(path.data());
    if (member.ends_with('/')) continue;
    members_.push_back(std::move(member));
    reader_->entries.push_back(entry);
  }
}

Zip::~Zip() = default;

void Zip::refuse_as_damaged() const {
  throw InputError(fmt::format(
      "{}: the zip archive or workbook is empty, cut short or damaged; fetch or save it again",
      name_));
}

void Zip::charge(std::uint64_t bytes) {
  charged_ += std::min(bytes, max_bytes_ + 1);
  check_unpacked_size(name_, "zip", charged_, reader_->file.bytes.size(), max_bytes_);
}

std::uint64_t Zip::room() const {
  return unpack_limit(reader_->file.bytes.size(), max_bytes_) - charged_;
}

std::string Zip::unpack(std::size_t member) {
  auto& [place, info] = reader_->entries[member];
  const bool encrypted = (info.flag & 1U) != 0;
  if (encrypted || (info.compression_method != 0 && info.compression_method != Z_DEFLATED)) {
    throw InputError(
        fmt::format("{}: {} is {}; unpack it first", name_, in_quotes(members_[member]),
                    encrypted ? "encrypted" : "packed by another method than deflate"));
  }
  charge(info.uncompressed_size);
  void* const archive = reader_->archive.get();
  if (unzGoToFilePos64(archive, &place) != UNZ_OK || unzOpenCurrentFile(archive) != UNZ_OK) {
    refuse_as_damaged();
  }
  // The stated size may be false, so the text grows only as it arrives.
  std::string text;
  std::string piece(std::size_t{1} << 16, '\0');
  while (text.size() < info.uncompressed_size) {
    const int size = unzReadCurrentFile(archive, piece.data(), static_cast<unsigned>(piece.size()));
    if (size <= 0) refuse_as_damaged();
    text.append(piece, 0, size);
  }
  if (unzCloseCurrentFile(archive) != UNZ_OK || text.size() != info.uncompressed_size) {
    refuse_as_damaged();
  }
  return text;
}

}  // namespace bassir
