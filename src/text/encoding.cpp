#include "text/encoding.hpp"

#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstring>
#include <memory>

#include "base/error.hpp"
#include "text/utf8.hpp"
#include "text/words.hpp"

namespace bassir {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view utf8 = "UTF-8";
constexpr std::string_view western = "windows-1252";
constexpr std::size_t none = std::string_view::npos;

std::string_view marked_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xEF\xBB\xBF")) return utf8;
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF")) return "UTF-16BE";
  return "";
}

// Separators, digits and line ends leave zero bytes at fixed places in the wide encodings.
std::string_view wide_encoding(std::string_view bytes) {
  const std::size_t size = std::min<std::size_t>(bytes.size(), 4096) / 4 * 4;
  std::array<std::size_t, 4> zeros{};
  for (std::size_t i = 0; i < size; ++i) zeros[i % 4] += bytes[i] == '\0' ? 1 : 0;
  const std::size_t even = zeros[0] + zeros[2];
  const std::size_t odd = zeros[1] + zeros[3];
  if (even + odd <= size / 32) return "";
  if (zeros[3] == size / 4 && zeros[2] > size / 8 && zeros[0] < size / 8) return "UTF-32LE";
  if (zeros[0] == size / 4 && zeros[1] > size / 8 && zeros[3] < size / 8) return "UTF-32BE";
  if (odd > 4 * even) return "UTF-16LE";
  return even > 4 * odd ? "UTF-16BE" : "";
}

std::string_view declared_encoding(std::string_view bytes) {
  if (!bytes.starts_with("<?xml")) return "";
  const std::string_view declaration = bytes.substr(0, bytes.substr(0, 200).find("?>"));
  const std::size_t open = declaration.find_first_of("\"'", declaration.find("encoding"));
  if (open == none) return "";
  return declaration.substr(open + 1, declaration.find_first_of("\"'", open + 1) - open - 1);
}

struct Utf8Census {
  std::size_t first_invalid = none;
  std::size_t invalid = 0;
  std::size_t sequences = 0;
};

Utf8Census take_census(std::string_view bytes) {
  Utf8Census census;
  for (std::size_t i = 0; i < bytes.size();) {
    std::uint64_t word = 0x80;
    if (i + sizeof word <= bytes.size()) std::memcpy(&word, &bytes[i], sizeof word);
    if ((word & 0x8080808080808080U) == 0) {
      i += sizeof word;
    } else if (const auto [code, length] = first_character(bytes.substr(i)); code != malformed) {
      census.sequences += length > 1 ? 1 : 0;
      i += length;
    } else {
      ++census.invalid;
      census.first_invalid = std::min(census.first_invalid, i++);
    }
  }
  return census;
}

[[noreturn]] void refuse(const TextFile& file, std::string before, std::string_view encoding) {
  unify_line_ends(before);
  throw InputError(located(
      file.name, line_of(before, before.size()),
      fmt::format("the text is not valid {}: it is cut short, damaged or in another encoding; "
                  "save the file as UTF-8 or, for a network, name its `encoding`",
                  encoding)));
}

auto open_converter(const TextFile& file, const std::string& encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding.c_str());
  if (reinterpret_cast<std::intptr_t>(converter) == -1) {
    throw InputError(fmt::format("{}: unknown encoding {}; `iconv --list` prints the known ones",
                                 file.name, in_quotes(encoding)));
  }
  return std::unique_ptr<void, decltype(&iconv_close)>(converter, iconv_close);
}

void convert(TextFile& file, const std::string& encoding) {
  const auto converter = open_converter(file, encoding);
  std::string text;
  std::array<char, 1 << 14> piece{};
  char* in = file.text.data();
  std::size_t left = file.text.size();
  for (bool flushed = false; !flushed;) {
    flushed = left == 0;  // some code pages hold a letter back in case an accent follows
    char* out = piece.data();
    std::size_t room = piece.size();
    const bool stuck =
        iconv(converter.get(), flushed ? nullptr : &in, &left, &out, &room) == none &&
        errno != E2BIG;
    text.append(piece.data(), out);
    if (stuck) refuse(file, std::move(text), encoding);
  }
  file.text = std::move(text);
}

void assume_western(TextFile& file, std::size_t first_invalid) {
  convert(file, std::string(western));
  std::string before = file.text.substr(0, first_invalid);
  unify_line_ends(before);
  const std::string_view text = file.text;
  const std::size_t start = text.find_last_of("\r\n", first_invalid) + 1;
  file.warnings.push_back(located(
      file.name, line_of(before, before.size()),
      fmt::format("not UTF-8, so read as {}, which gives {}; if that is wrong, save the file as "
                  "UTF-8 or, for a network, name its `encoding`",
                  western,
                  in_quotes(text.substr(start, text.find_first_of("\r\n", start) - start)))));
}

}  // namespace

std::string convert_to_utf8(TextFile& file, std::string_view given) {
  const std::string_view mark = marked_encoding(file.text);
  std::string encoding(mark.empty() ? wide_encoding(file.text) : mark);
  // One option serves a network and its rates table, of which one may be UTF-8 already.
  if (encoding.empty() && !given.empty()) {
    open_converter(file, std::string(given));  // throws if it is unknown
    if (take_census(file.text).invalid > 0) encoding = given;
  }
  if (encoding.empty()) {
    const std::string_view declared = declared_encoding(file.text);
    // A declaration that reads as ASCII is not in UTF-16, whatever it says.
    if (!lower_case(declared).starts_with("utf")) encoding = declared;
  }
  if (!encoding.empty() && encoding != utf8) convert(file, encoding);
  if (const Utf8Census census = take_census(file.text); census.invalid > 0) {
    // A mixture would give one name two spellings.
    if (!encoding.empty() || 4 * census.sequences > census.invalid) {
      refuse(file, file.text.substr(0, census.first_invalid), utf8);
    }
    assume_western(file, census.first_invalid);
    return std::string(western);
  }
  std::size_t marks = 0;
  while (std::string_view(file.text).substr(marks).starts_with("\uFEFF")) marks += 3;
  file.text.erase(0, marks);
  return encoding.empty() ? std::string(utf8) : encoding;
}

void unify_line_ends(std::string& text) {
  std::size_t kept = text.find('\r');
  if (kept == none) return;
  for (std::size_t i = kept; i < text.size(); ++i) {
    const bool is_return = text[i] == '\r';
    // Python's csv module writes CR CR LF on Windows unless it is told otherwise.
    if (is_return && (text[i + 1] == '\n' || (text[i + 1] == '\r' && text[i + 2] == '\n')))
      continue;
    text[kept++] = is_return ? '\n' : text[i];
  }
  text.resize(kept);
}

}  // namespace bassir
