#pragma once

#include <string>

#include "experiment/file_network.hpp"
#include "experiment/records.hpp"
#include "network/spec.hpp"

namespace bassir {

/// One network of a grid.
struct NetworkChoice : Record {
  NetworkSpec spec;
};

std::vector<NetworkChoice> read_networks(const Field& field, NetworkFiles& files);

}  // namespace bassir
