#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "text/text_file.hpp"

namespace bassir {

/// An element as it opens or closes. Names are without their namespace's prefix.
struct XmlElement {
  std::span<const std::string> path;  ///< from the root to this element
  std::uint64_t line = 0;             ///< where it opens
  const char** attributes = nullptr;  ///< names and values in turn; only as it opens
  std::string_view text = {};         ///< outside its children; only as it closes

  std::string_view name() const { return path.back(); }

  /// Whether the path below the root is this one, as in "graph/node".
  bool is(std::string_view below_root) const;

  std::optional<std::string_view> find(std::string_view attribute) const;
  std::string_view operator[](std::string_view attribute) const {
    return find(attribute).value_or("");
  }
};

using XmlVisitor = std::function<void(const XmlElement&)>;

/// Visits each element. Fetches nothing, and refuses a file that defines entities, nests too deep,
/// has another root or is not well formed. Throws `InputError`.
void read_xml(const TextFile& file, std::string_view root, const XmlVisitor& open,
              const XmlVisitor& close = {});

/// Throws unless the element has the attribute.
std::string_view need_attribute(const TextFile& file, const XmlElement& element,
                                std::string_view attribute);

}  // namespace bassir
