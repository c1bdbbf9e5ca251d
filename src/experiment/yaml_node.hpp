#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace bassir {

struct Place {
  std::shared_ptr<const std::string> source;  ///< a file's name, or an override
  std::uint64_t line = 0;                     ///< from 1; 0 where lines mean nothing

  std::string say(std::string_view message) const;
  /// Throws `InputError`.
  [[noreturn]] void fail(std::string_view message) const;
};

/// A YAML value. An alias shares the node of its anchor.
struct YamlNode {
  enum class Kind : std::uint8_t { empty, scalar, list, map };

  struct Child {
    std::string key;  ///< empty in a list
    Place place;      ///< of the key or the item, not of an anchor that it refers to
    std::shared_ptr<const YamlNode> value;
  };

  Kind kind = Kind::empty;
  std::string text = {};
  std::vector<Child> children = {};
  bool aliased = false;  ///< an alias refers to it
};

}  // namespace bassir
