#pragma once

#include <string>
#include <string_view>

#include "experiment/notes.hpp"
#include "experiment/yaml_node.hpp"

namespace bassir {

/// The one document in `text`, with `<<` merged. `start` is the place of its first line.
/// Throws `InputError`.
YamlNode::Child parse_yaml(std::string text, const Place& start, Notes& notes);

/// The spelling under which a key is looked up.
std::string plain_key(std::string_view key);

}  // namespace bassir
