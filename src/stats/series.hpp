#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "model/cell.hpp"

namespace bassir {

enum class Varying : std::uint8_t { M, eta };

/// Groups the positions of cells that differ only in one parameter, by its increasing value. The
/// groups come in the order of their first cells. A cell at eta = 0 has no distribution, so it
/// belongs to no series in eta.
std::vector<std::vector<std::size_t>> series_in(Varying varying, std::span<const Cell> cells);

/// For each cell, the position of the same cell at eta = 0, which may be its own.
std::vector<std::optional<std::size_t>> find_homogeneous(std::span<const Cell> cells);

/// Likewise that of its baseline. Unless the experiment names one, it is the same as the last.
std::vector<std::optional<std::size_t>> find_baselines(std::span<const Cell> cells);

}  // namespace bassir
