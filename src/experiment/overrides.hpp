#pragma once

#include <string>

#include "experiment/notes.hpp"
#include "experiment/yaml_node.hpp"

namespace bassir {

/// Changes the document as KEY=VALUE says. Throws `InputError`.
void apply_override(YamlNode::Child& root, const std::string& assignment, Notes& notes);

}  // namespace bassir
