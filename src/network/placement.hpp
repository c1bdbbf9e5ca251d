#pragma once

#include <atomic>
#include <span>
#include <vector>

#include "network/ensemble.hpp"

// Which nodes are the hubs, and which belong to each segment.

namespace bassir {

/// The graph's nodes, from those that influence the most others. Ties go to the lower of `numbers`.
std::vector<std::uint32_t> hubs_first(const Graph& graph, std::span<const std::uint32_t> numbers,
                                      const std::atomic<bool>* stop = nullptr);

/// Each node's segment, under any placement but `random`. The complete network has no graph and no
/// numbers. Throws `KeyError` if a table does not fit the population.
std::vector<std::uint8_t> place_segments(const Ensemble& ensemble, const Graph* graph,
                                         std::span<const std::uint32_t> numbers,
                                         const std::atomic<bool>* stop = nullptr);

/// Fills in how the cell's population divides its nodes. Throws `KeyError` for an empty segment.
void divide_into_segments(Ensemble& ensemble);

}  // namespace bassir
