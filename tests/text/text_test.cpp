#include <gtest/gtest.h>
#include <zlib.h>

#include <array>

#include "base/checksum.hpp"
#include "base/error.hpp"
#include "temporary_folder.hpp"
#include "text/number.hpp"
#include "text/text_file.hpp"
#include "text/words.hpp"

namespace bassir {
namespace {

using namespace std::string_literals;

template <typename Text>
std::string bytes_of(const Text& text, bool big_endian) {
  std::string bytes;
  for (const auto unit : text) {
    for (std::size_t i = 0; i < sizeof unit; ++i) {
      bytes += static_cast<char>(unit >> 8 * (big_endian ? sizeof unit - 1 - i : i));
    }
  }
  return bytes;
}

std::string gzipped(std::string text) {
  z_stream stream{};
  deflateInit2(&stream, 6, Z_DEFLATED, 16 + MAX_WBITS, 8, Z_DEFAULT_STRATEGY);
  std::string packed(deflateBound(&stream, text.size()), '\0');
  stream.next_in = reinterpret_cast<Bytef*>(text.data());
  stream.avail_in = text.size();
  stream.next_out = reinterpret_cast<Bytef*>(packed.data());
  stream.avail_out = packed.size();
  deflate(&stream, Z_FINISH);
  packed.resize(stream.total_out);
  deflateEnd(&stream);
  return packed;
}

void expect_refusal(const std::string& bytes, const std::string& cause,
                    const TextOptions& options = {}) {
  try {
    decode_text("f", bytes, options);
    ADD_FAILURE() << "expected: " << cause;
  } catch (const InputError& error) {
    EXPECT_NE(std::string(error.what()).find(cause), std::string::npos) << error.what();
  }
}

TEST(Checksum, MatchesTheExamplesOfTheStandard) {
  EXPECT_EQ(checksum(""),
            "sha256:e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855");
  EXPECT_EQ(sha256({"a", "", "bc"}),
            "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad");
  EXPECT_EQ(sha256({"abcdbcdecdefdefgefghfghighijhijkijkljklmklmnlmnomnopnopq"}),
            "248d6a61d20638b8e5c026930c3e6039a33ce45964ff2167f6ecedd419db06c1");
  EXPECT_EQ(sha256({std::string(333'333, 'a'), std::string(666'667, 'a')}),
            "cdc76e5c9914fb9281a1c7e284d73e67f1809a48a497200e046d39ccc7112cd0");
}

TEST(Text, IsTheSameInEveryUnicodeEncoding) {
  const std::string text = "Zoë η 😀\n1 2\n";
  std::vector<std::string> forms = {text,
                                    "\uFEFF" + text,
                                    "Zoë η 😀\r\n1 2\r",
                                    "Zoë η 😀\r\r\n1 2\n\x1A",
                                    gzipped(text),
                                    gzipped(text.substr(0, 3)) + gzipped(text.substr(3))};
  for (const bool big : {false, true}) {
    forms.push_back(bytes_of(u"Zoë η 😀\r\n1 2\r\n"s, big));
    forms.push_back(gzipped(bytes_of(u"\uFEFFZoë η 😀\n1 2\n"s, big)));
    forms.push_back(bytes_of(U"Zoë η 😀\n1 2\n"s, big));
    forms.push_back(bytes_of(U"\uFEFFZoë η 😀\n1 2\n"s, big));
  }
  for (const std::string& bytes : forms) {
    const TextFile file = decode_text("f", bytes);
    EXPECT_EQ(file.text, text);
    EXPECT_EQ(file.checksum, checksum(bytes));
    EXPECT_TRUE(file.warnings.empty());
  }
}

TEST(Text, SaysWhichCodePageItAssumed) {
  const TextFile file = decode_text("f", "a\r\nZo\xEB\r\n");
  EXPECT_EQ(file.text, "a\nZoë\n");
  ASSERT_EQ(file.warnings.size(), 1);
  EXPECT_TRUE(
      file.warnings[0].starts_with("f:2: not UTF-8, so read as windows-1252, which gives 'Zoë'"));
}

TEST(Text, FollowsANamedCodePageUnlessItIsUtf8) {
  EXPECT_EQ(decode_text("f", "\xDF\xED", {.encoding = "windows-1251"}).text, "Ян");
  EXPECT_EQ(decode_text("f", "Ян", {.encoding = "windows-1251"}).text, "Ян");
  EXPECT_TRUE(decode_text("f", "<?xml encoding='ISO-8859-2'?>\xB1").text.ends_with("ą"));
  expect_refusal("a", "unknown encoding 'elvish'", {.encoding = "elvish"});
}

TEST(Text, NamesWhatIsWrong) {
  const std::string packed = gzipped("1 2\n3 4\n");
  expect_refusal("Zoë\nZo\xEB\n", "f:2: the text is not valid UTF-8");
  expect_refusal(
      "\xFF\xFE"
      "a\0\n\0b"s,
      "f:2: the text is not valid UTF-16LE");
  expect_refusal(std::string(200, 'a') + "\n\0"s, "f:2: a NUL byte");
  expect_refusal(packed.substr(0, packed.size() - 3), "cut short");
  expect_refusal(packed + "junk", "damaged");
  expect_refusal("PK\x03\x04", "save the sheet as CSV");
  expect_refusal(gzipped(std::string(257, 'a') + "ustar\0"s), "tar archive");
}

TEST(Text, KeepsToItsLimits) {
  EXPECT_EQ(decode_text("f", "abc\nabc", {.max_bytes = 7, .max_line_bytes = 3}).text, "abc\nabc");
  expect_refusal("abc\nabc", "more than 6 bytes, the limit", {.max_bytes = 6});
  expect_refusal("a\nabc\nabcd", "f:3: the line is longer than 3 bytes", {.max_line_bytes = 3});
  const std::string ends(100'000, '\n');
  EXPECT_EQ(decode_text("f", gzipped(ends)).text, ends);
  expect_refusal(gzipped(ends), "unpacks to more than 999 bytes", {.max_bytes = 999});
}

TEST(Text, ReadsFilesOnly) {
  const TemporaryFolder folder;
  EXPECT_EQ(read_text_file(folder.write("a", "1\r\n")).text, "1\n");
  EXPECT_THROW(read_text_file(folder.path() / "absent"), InputError);
  EXPECT_THROW(read_text_file(folder.path()), InputError);
}

TEST(Numbers, AreReadWholeOrNotAtAll) {
  EXPECT_EQ(parse_real("+1.0E+4"), 1e4);
  EXPECT_EQ(parse_real("-.5"), -0.5);
  EXPECT_EQ(parse_unsigned("010"), 10);
  for (const char* text : {"", "+", "+-1", " 1", "1x", "0,5", "0x10", "nan", "inf", "1e999"}) {
    EXPECT_FALSE(parse_real(text)) << text;
  }
  for (const char* text : {"-1", "1.0", "18446744073709551616"}) EXPECT_FALSE(parse_unsigned(text));
}

TEST(Words, HelpWithMessages) {
  constexpr std::array<std::string_view, 3> keys = {"replicas", "seed", "p"};
  EXPECT_EQ(did_you_mean("Repilcas", keys), "; did you mean 'replicas'?");
  EXPECT_EQ(did_you_mean("x", keys), "");
  EXPECT_EQ(in_quotes("a\x1B[0m"), "'a\\x1b[0m'");
  EXPECT_EQ(trimmed("\u00A0 a b\t\u200B"), "a b");
}

}  // namespace
}  // namespace bassir
