#pragma once

#include "bassir/network.hpp"
#include "network/spec.hpp"

namespace bassir {

struct Network::Definition {
  Definition(NetworkSpec network, std::uint64_t size, std::vector<std::string> remarks = {})
      : spec(std::move(network)), M(size), notes(std::move(remarks)) {}

  NetworkSpec spec;
  std::uint64_t M;
  std::vector<std::string> notes;
};

}  // namespace bassir
