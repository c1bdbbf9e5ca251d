#pragma once

#include <string>

#include "experiment/field.hpp"
#include "experiment/file_network.hpp"
#include "network/spec.hpp"

namespace bassir {

/// One network of a grid.
struct NetworkChoice {
  Field field;
  NetworkSpec spec;
  std::string label;
  std::string spelled;  ///< as a YAML map, with its label and defaults
};

/// Appends a network for each combination of the values of the item's options.
void read_networks(const Field& field, NetworkFiles& files, std::vector<NetworkChoice>& networks);

}  // namespace bassir
