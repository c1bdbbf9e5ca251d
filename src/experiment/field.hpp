#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "experiment/yaml_node.hpp"
#include "model/parameters.hpp"

namespace bassir {

/// A value with its path of keys, read as one type or another. Whatever does not fit throws an
/// `InputError` with the place, the path and what was expected.
class Field {
 public:
  explicit Field(YamlNode::Child child, std::string path = "");

  bool is_map() const { return node().kind == YamlNode::Kind::map; }
  bool is_list() const { return node().kind == YamlNode::Kind::list; }
  bool is(std::string_view word) const { return node().text == word; }

  std::string say(std::string_view message) const;
  [[noreturn]] void fail(std::string_view message) const;
  [[noreturn]] void expected(std::string_view what, std::string_view hint = "") const;

  /// Requires a map with no other keys than these.
  void allow_keys(Choices keys) const;
  std::optional<Field> find(std::string_view key) const;
  Field need(std::string_view key, std::string_view what) const;
  /// The items of a list, which may not be empty; any other value is its own one item.
  std::vector<Field> items() const;

  /// The entries of a map, each as its key and its value.
  std::vector<std::pair<Field, Field>> entries() const;

  /// This map with another value under a key that it has.
  Field with(std::string_view key, const Field& value) const;
  /// This list with another n-th item. Any other value is its own one item.
  Field with_item(std::size_t n, const Field& value) const;
  /// As if that had been typed here.
  Field with_text(std::string text) const;

  std::string text(std::string_view what) const;
  std::size_t choice(Choices words) const;
  bool flag() const;
  std::uint64_t count(std::uint64_t least, std::uint64_t most, std::string_view reason = {}) const;
  double number(const Domain& domain) const;

 private:
  const YamlNode& node() const { return *child_.value; }
  double count_or_fraction(const Domain& domain) const;
  Field field_of(const YamlNode::Child& entry) const;

  YamlNode::Child child_;
  std::string path_;
};

bool contains(Choices words, std::string_view word);

/// "a, b or c".
std::string either(Choices words);

}  // namespace bassir
