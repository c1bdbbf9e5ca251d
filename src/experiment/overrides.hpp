#pragma once

#include <string>

#include "experiment/node.hpp"
#include "experiment/notes.hpp"

namespace bassir {

/// Changes the document as KEY=VALUE says. Throws `InputError`.
void apply_override(Node::Child& root, const std::string& assignment, Notes& notes);

}  // namespace bassir
