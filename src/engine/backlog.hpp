#pragma once

#include <cstdint>

#include "network/ensemble.hpp"

namespace bassir {

/// How many events of each kind wait at the busiest moment of a replica. These are estimates on
/// the high side. They decide how much memory an engine takes, and never its numbers.
struct Backlog {
  explicit Backlog(const Ensemble& ensemble);

  std::uint64_t advertising = 0;
  std::uint64_t recommendations = 0;
  std::uint64_t recoveries = 0;
};

}  // namespace bassir
