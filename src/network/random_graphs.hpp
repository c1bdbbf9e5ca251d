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

}  // namespace bassir
