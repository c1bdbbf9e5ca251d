#pragma once

#include <cstdint>

#include "network/graph.hpp"
#include "random/random_integers.hpp"

namespace bassir {

/// Adds uniformly chosen new edges until there are `total`.
Graph with_random_edges(Graph graph, std::uint64_t total, RandomIntegers& random);

/// Barabási and Albert's growth from a clique of m + 1 nodes: each new node joins m different
/// ones, chosen in proportion to their degrees.
Graph make_scale_free(std::uint32_t M, std::uint32_t m, RandomIntegers& random);

/// Steger and Wormald's pairing, which tends to the uniform law as M grows.
Graph make_random_regular(std::uint32_t M, std::uint32_t degree, RandomIntegers& random);

/// Watts and Strogatz's ring of nodes with an even `degree`. Lap after lap, each edge keeps one end
/// and with that chance moves the other to a random node that is not yet a neighbour.
Graph make_watts_strogatz(std::uint32_t M, std::uint32_t degree, double rewiring,
                          RandomIntegers& random);

/// Degrees k from `least` to `most`, with chances in proportion to k^-exponent.
struct PowerLaw {
  double exponent = 0;
  std::uint32_t least = 1;
  std::uint32_t most = 1;

  /// To about a percent, and quickly for any range.
  double mean() const;
};

/// The configuration model: ends are paired at random, and then loops and repeats are dropped.
Graph make_power_law(std::uint32_t M, const PowerLaw& law, RandomIntegers& random);

/// Random points on the unit torus, joined within the radius that gives that mean degree. The
/// radius may be 1/2 at most.
Graph make_random_geometric(std::uint32_t M, double mean_degree, RandomIntegers& random);

}  // namespace bassir
