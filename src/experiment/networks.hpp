#pragma once

#include <string>

#include "experiment/field.hpp"
#include "experiment/file_network.hpp"
#include "network/spec.hpp"

namespace bassir {

/// One item of a grid's `network`.
struct NetworkChoice {
  Field field;
  NetworkSpec spec;
  std::string label;
  std::string spelled;  ///< as a YAML map, with its label and defaults
};

NetworkChoice read_network(const Field& field, NetworkFiles& files);

}  // namespace bassir
