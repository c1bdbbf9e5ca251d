#include "netfile/formats/json.hpp"

#include <algorithm>
#include <istream>
#include <nlohmann/json.hpp>
#include <streambuf>

#include "netfile/input/limits.hpp"

namespace bassir {
namespace {

using Json = nlohmann::json;

// Python writes these three words for numbers, although JSON has none of them.
std::string with_quoted_words(std::string_view text) {
  constexpr std::array<std::string_view, 3> words = {"NaN", "Infinity", "-Infinity"};
  std::string quoted;
  bool in_string = false;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const auto* const word = std::find_if(words.begin(), words.end(), [&](std::string_view known) {
      return !in_string && text.substr(at).starts_with(known);
    });
    if (word != words.end()) {
      quoted.append("\"").append(*word).append("\"");
      at += word->size() - 1;
      continue;
    }
    quoted += text[at];
    if (text[at] == '"') in_string = !in_string;
    if (text[at] == '\\' && at + 1 < text.size()) quoted += text[++at];
  }
  return quoted;
}

// Shows how far the parser has read, which it does not tell.
class JsonSource : public std::streambuf {
 public:
  explicit JsonSource(std::string text) : text_(std::move(text)) {
    setg(text_.data(), text_.data(), text_.data() + text_.size());
  }

  // The last character is not counted, since a number ends only with the one after it.
  std::uint64_t line() {
    for (; counted_ + 1 < gptr() - eback(); ++counted_) line_ += text_[counted_] == '\n' ? 1 : 0;
    return line_;
  }

 private:
  std::string text_;
  std::ptrdiff_t counted_ = 0;
  std::uint64_t line_ = 1;
};

class JsonReader : public nlohmann::json_sax<Json> {
 public:
  JsonReader(const Input& input, const std::function<void(const JsonEvent&)>& visit)
      : input_(input), visit_(visit), source_(with_quoted_words(input.file.text)) {}

  void read() {
    std::istream stream(&source_);
    Json::sax_parse(stream, this);
  }

  bool null() override { return emit(Kind::null); }
  bool boolean(bool value) override { return emit(Kind::flag, value ? "true" : "false"); }
  bool number_integer(number_integer_t value) override {
    return emit(Kind::number, std::to_string(value));
  }
  bool number_unsigned(number_unsigned_t value) override {
    return emit(Kind::number, std::to_string(value));
  }
  bool number_float(number_float_t /*value*/, const string_t& text) override {
    std::string number = text;  // which has the decimal mark of the locale
    std::replace(number.begin(), number.end(), ',', '.');
    return emit(Kind::number, number);
  }
  bool string(string_t& text) override { return emit(Kind::text, text); }
  bool binary(binary_t& /*bytes*/) override { return emit(Kind::null); }
  bool start_object(std::size_t /*size*/) override { return start(Kind::object); }
  bool start_array(std::size_t /*size*/) override { return start(Kind::list); }
  bool end_object() override { return end(); }
  bool end_array() override { return end(); }

  bool key(string_t& text) override {
    path_.back() = text;
    return true;
  }

  bool parse_error(std::size_t /*at*/, const std::string& token,
                   const Json::exception& error) override {
    const std::string_view what = error.what();
    if (what.find("unexpected end of input") != std::string_view::npos) {
      input_.fail(source_.line(), "the file is cut short: a bracket is not closed");
    }
    // The token may stop in the middle of a character.
    std::string shown = token.substr(token.size() - std::min<std::size_t>(token.size(), 20));
    std::erase_if(shown, [](char c) { return (c & 0x80) != 0; });
    input_.fail(source_.line(), "the JSON is not valid at {}", in_quotes(shown));
  }

 private:
  using Kind = JsonEvent::Kind;

  bool emit(Kind kind, std::string_view text = "") {
    visit_({kind, path_, text, source_.line()});
    return true;
  }

  bool start(Kind kind) {
    if (path_.size() == max_file_nesting) {
      input_.fail(source_.line(), "nested more than {} deep, the limit", max_file_nesting);
    }
    emit(kind);
    path_.emplace_back();
    return true;
  }

  bool end() {
    path_.pop_back();
    return emit(Kind::end);
  }

  const Input& input_;
  const std::function<void(const JsonEvent&)>& visit_;
  JsonSource source_;
  std::vector<std::string> path_;
};

}  // namespace

void read_json(const Input& input, const std::function<void(const JsonEvent&)>& visit) {
  JsonReader(input, visit).read();
}

}  // namespace bassir
