#pragma once

#include <string>
#include <vector>

#include "experiment/notes.hpp"
#include "experiment/yaml_node.hpp"

namespace bassir {

/// Scalars with nothing but a comma between them, as in [0,05]: YAML reads a list, where a person
/// may have meant one number.
struct CommaRun {
  Place place;
  std::vector<std::string> pieces;
};

/// Takes all the runs of one list or map, lone scalars included. Throws `InputError` where a comma
/// is surely part of a number, and adds a note where it may be.
void check_commas(const std::vector<CommaRun>& runs, YamlNode::Kind kind, const std::string& key,
                  Notes& notes);

}  // namespace bassir
