#pragma once

#include <cstdint>

#include "model/cell.hpp"
#include "network/spec.hpp"

namespace bassir {

/// All that is needed to simulate any replica of a cell.
struct Ensemble {
  Cell cell;
  NetworkSpec network;
  std::uint64_t seed = 1;
  std::uint64_t keep = 0;  ///< replicas numbered below this keep their trajectories
};

/// Fills in what a cell says of its network: `network`, `M`, `network_redrawn`, `weighted`,
/// `own_rates`, `all_influenced`, and the mean of each rate that the network gives node by node.
/// The complete network is always sampled independently.
/// Throws `InputError` as `simulated_size` does.
void set_network(Cell& cell, const NetworkSpec& network, std::uint64_t M, bool resample_network);

}  // namespace bassir
