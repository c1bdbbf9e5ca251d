#pragma once

#include <cstdint>

#include "network/graph.hpp"

namespace bassir {

inline constexpr std::uint32_t max_dim = 16;

/// side^dim.
std::uint64_t lattice_nodes(std::uint32_t side, std::uint32_t dim);

/// The side L whose L^dim is nearest to M.
std::uint32_t lattice_side(std::uint64_t M, std::uint32_t dim);

/// For each node of `make_lattice`, its site x + y side + z side^2 + ...
std::vector<std::uint32_t> lattice_sites(std::uint32_t side, std::uint32_t dim);

/// Numbers the nodes patch by patch, so that most edges stay inside a range that fits the cache.
Graph make_lattice(std::uint32_t side, std::uint32_t dim, bool periodic,
                   const std::atomic<bool>* stop);

}  // namespace bassir
