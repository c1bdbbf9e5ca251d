#include "experiment/field.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "base/error.hpp"
#include "experiment/limits.hpp"
#include "experiment/numerals.hpp"
#include "experiment/yaml_text.hpp"
#include "model/rates.hpp"
#include "text/words.hpp"

namespace bassir {
namespace {

using Kind = YamlNode::Kind;

std::string describe(const YamlNode& node) {
  if (node.kind == Kind::empty) return "an empty value";
  if (node.kind == Kind::scalar) return in_quotes(node.text);
  if (node.kind == Kind::map) return node.children.empty() ? "an empty map" : "a map";
  return node.children.empty() ? "an empty list" : "a list";
}

// YAML reads "p:0.01" as one word.
std::string missing_space(std::string_view text) {
  return text.find(':') == std::string_view::npos ? "" : "; a colon needs a space after it";
}

std::string in_brackets(std::string_view reason) {
  return reason.empty() ? "" : fmt::format(" ({})", reason);
}

}  // namespace

Field::Field(YamlNode::Child child, std::string path)
    : child_(std::move(child)), path_(std::move(path)) {}

std::string Field::say(std::string_view message) const {
  return child_.place.say(fmt::format("{}{}{}", path_, path_.empty() ? "" : ": ", message));
}

void Field::fail(std::string_view message) const { throw InputError(say(message)); }

void Field::expected(std::string_view what, std::string_view hint) const {
  fail(fmt::format("expected {}, found {}{}", what, describe(node()), hint));
}

Field Field::field_of(const YamlNode::Child& entry) const {
  return Field(entry, path_.empty() ? entry.key : path_ + "." + entry.key);
}

void Field::allow_keys(Choices keys) const {
  if (!is_map()) expected(fmt::format("a map with {}", either(keys)), missing_space(node().text));
  for (const YamlNode::Child& entry : node().children) {
    if (contains(keys, entry.key)) continue;
    Field(entry, path_)
        .fail(fmt::format("unknown key {}: expected {}{}{}", in_quotes(entry.key), either(keys),
                          did_you_mean(entry.key, keys), missing_space(entry.key)));
  }
}

std::optional<Field> Field::find(std::string_view key) const {
  for (const YamlNode::Child& entry : node().children) {
    if (entry.key == key) return field_of(entry);
  }
  return std::nullopt;
}

Field Field::need(std::string_view key, std::string_view what) const {
  if (auto field = find(key)) return *std::move(field);
  fail(fmt::format("missing key '{}': expected {}", key, what));
}

std::vector<Field> Field::items() const {
  if (!is_list()) return {*this};
  if (node().children.empty()) expected("at least one value");
  std::vector<Field> fields;
  fields.reserve(node().children.size());
  for (const YamlNode::Child& item : node().children) fields.emplace_back(item, path_);
  return fields;
}

std::vector<std::pair<Field, Field>> Field::entries() const {
  std::vector<std::pair<Field, Field>> fields;
  for (const YamlNode::Child& entry : node().children) {
    const Field key = Field(entry, path_).with_text(entry.key);
    if (entry.value->kind == Kind::empty)
      key.expected("a key and its value", missing_space(entry.key));
    fields.emplace_back(key, field_of(entry));
  }
  return fields;
}

Field Field::with(std::string_view key, const Field& value) const {
  YamlNode map = node();
  for (YamlNode::Child& entry : map.children) {
    if (entry.key == key) entry = {entry.key, value.child_.place, value.child_.value};
  }
  return Field({child_.key, child_.place, std::make_shared<YamlNode>(std::move(map))}, path_);
}

Field Field::with_item(std::size_t n, const Field& value) const {
  if (!is_list()) return value;
  YamlNode list = node();
  list.children.at(n).value = value.child_.value;
  return Field({child_.key, child_.place, std::make_shared<YamlNode>(std::move(list))}, path_);
}

Field Field::with_text(std::string text) const {
  return Field({child_.key, child_.place,
                std::make_shared<YamlNode>(YamlNode{Kind::scalar, std::move(text)})},
               path_);
}

std::string Field::text(std::string_view what) const {
  const std::string& text = node().text;
  if (trimmed(text).empty()) expected(what);
  const auto is_control = [](unsigned char c) { return c < ' ' || c == 0x7F; };
  // An escape in double quotes can make either.
  if (!is_utf8(text)) fail(fmt::format("expected {}, found bytes that are not UTF-8", what));
  if (std::any_of(text.begin(), text.end(), is_control)) {
    expected(what, ", which has a control character; put backslashes in single quotes");
  }
  if (text.size() > limits::text_bytes) {
    fail(fmt::format("longer than {} bytes, the limit", limits::text_bytes));
  }
  return text;
}

std::size_t Field::choice(Choices words) const {
  const auto found = std::find(words.begin(), words.end(), node().text);
  if (found != words.end()) return found - words.begin();
  expected(either(words), node().text.empty() ? "" : did_you_mean(node().text, words));
}

bool Field::flag() const {
  constexpr std::array<std::string_view, 4> yes = {"true", "yes", "on", "1"};
  constexpr std::array<std::string_view, 4> no = {"false", "no", "off", "0"};
  const std::string word = lower_case(trimmed(node().text));
  if (!contains(yes, word) && !contains(no, word)) expected("true or false");
  return contains(yes, word);
}

std::uint64_t Field::count(std::uint64_t least, std::uint64_t most, std::string_view reason) const {
  const auto value = typed_count(node().text);
  if (value && *value >= least && *value <= most) return *value;
  expected(fmt::format("a whole number from {} to {}{}", least, most, in_brackets(reason)),
           numeral_hint(node().text));
}

double Field::count_or_fraction(const Domain& domain) const {
  const std::string& text = node().text;
  const auto count = typed_count(text);
  if (count == 1 && text.find('.') != std::string::npos)
    expected("1 for one node, or 100% for all of them");
  if (count && domain.spans(static_cast<double>(*count))) return static_cast<double>(*count);
  const double fraction = typed_real(text).value_or(-1);
  if (fraction < 1 && is_scale(fraction)) return fraction;
  // 1 itself is one node, but the number below it rounds to all of them.
  if (fraction == 1 && trimmed(text).ends_with('%')) return std::nextafter(1.0, 0.0);
  expected(fmt::format("a whole number of nodes up to {:g}, or a fraction of M such as 0.01 or 1%",
                       domain.most),
           numeral_hint(text));
}

double Field::number(const Domain& domain) const {
  if (domain.or_fraction) return count_or_fraction(domain);
  if (domain.whole) {
    return static_cast<double>(count(static_cast<std::uint64_t>(domain.least),
                                     static_cast<std::uint64_t>(domain.most), domain.reason));
  }
  const auto value = typed_real(node().text);
  if (!value || !domain.spans(*value)) {
    expected(fmt::format("a number from {:g} to {:g}{}", domain.least, domain.most,
                         in_brackets(domain.reason)),
             numeral_hint(node().text));
  }
  if (!is_scale(*value)) {
    expected(fmt::format("0 or at least {:g}, the limit", smallest_scale));
  }
  return *value;
}

bool contains(Choices words, std::string_view word) {
  return std::find(words.begin(), words.end(), word) != words.end();
}

std::string either(Choices words) {
  std::string text;
  for (std::size_t i = 0; i < words.size(); ++i) {
    if (i > 0) text += i + 1 == words.size() ? " or " : ", ";
    text += words[i];
  }
  return text;
}

}  // namespace bassir
