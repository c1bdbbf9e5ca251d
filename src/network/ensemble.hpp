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
/// `own_rates`, `all_influenced`, and what the network gives node by node: the mean of each rate,
/// and the initial adopters. The complete network is always sampled independently.
/// Throws `InputError` as `simulated_size` does.
void set_network(Cell& cell, const NetworkSpec& network, std::uint64_t M, bool resample_network);

/// The last step in making an ensemble, once its cell has a network and all its parameters. Throws
/// `KeyError` for a combination that has no meaning.
void finish_ensemble(Ensemble& ensemble);

/// What q and r_nl are multiplied by at a typical node, once all that influence it are contagious
/// or recovered: 1 by fraction, and the mean of k_j by count.
double full_influence(const Ensemble& ensemble);

/// The same along the strongest link alone, or more.
double strongest_link(const Ensemble& ensemble);

}  // namespace bassir
