#pragma once

#include <any>
#include <memory>
#include <string>
#include <string_view>

#include "base/checksum.hpp"

namespace bassir {

/// A grid value that is a small record, such as a campaign. Its content is its identity, and its
/// label is only for people. Copies share both.
struct NamedValue {
  struct Parts {
    std::string key;  ///< of the grid
    std::string label;
    /// The content as JSON, which an experiment would accept. It must never change.
    std::string definition;
    Fingerprint fingerprint = {};  ///< of the definition, less any names within it
    std::any content;
  };
  std::shared_ptr<const Parts> parts = nullptr;  ///< null for the key's default

  /// An empty definition gives the default, whatever the label.
  static NamedValue of(std::string key, std::string label, std::string definition, std::any content,
                       std::string_view without_names = {}) {
    if (definition.empty()) return {};
    const Fingerprint fingerprint =
        fingerprint_of(without_names.empty() ? definition : without_names);
    return {std::make_shared<Parts>(Parts{std::move(key), std::move(label), std::move(definition),
                                          fingerprint, std::move(content)})};
  }

  std::string definition() const { return parts ? parts->definition : ""; }
  Fingerprint fingerprint() const { return parts ? parts->fingerprint : Fingerprint{}; }

  auto operator<=>(const NamedValue& other) const { return fingerprint() <=> other.fingerprint(); }
  bool operator==(const NamedValue& other) const { return fingerprint() == other.fingerprint(); }
};

template <class Content>
struct Named : NamedValue {
  /// The default content unless `is_in_effect`.
  const Content& content(bool is_in_effect = true) const {
    static const Content by_default{};
    return parts && is_in_effect ? std::any_cast<const Content&>(parts->content) : by_default;
  }
};

}  // namespace bassir
