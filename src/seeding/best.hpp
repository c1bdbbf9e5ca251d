#pragma once

#include <atomic>
#include <limits>

#include "engine/topology.hpp"
#include "random/instruction_set.hpp"

namespace bassir {

/// What the greedy choice would promise with samples without end, 1 - 1/e, rounded down.
inline constexpr double usual_guarantee = 0.63;

/// Another thread may read how the search goes, and stop it.
struct SearchState {
  std::atomic<bool> stop = false;
  std::atomic<std::uint64_t> samples = 0;
  std::atomic<double> guarantee = 0;
};

struct SearchOptions {
  std::uint32_t threads = 1;
  double memory_bytes = std::numeric_limits<double>::infinity();  ///< beside the topology
  InstructionSet instruction_set = chosen_instruction_set();
};

/// Why the search ended. All but `memory` follow from the cell and the seed alone.
enum class SearchEnd : std::uint8_t { enough, memory, size_limit, work_limit };

struct Search {
  BestNodes best;
  SearchEnd end = SearchEnd::enough;
};

/// Finds the initial adopters of a cell with `seeding: best`. The complete network has no
/// `topology`. Throws `Stopped`.
Search find_best(const Ensemble& ensemble, const Topology* topology, const SearchOptions& options,
                 SearchState& state);

/// The most that it takes, if memory is no limit.
double most_search_bytes(const Cell& cell, std::uint32_t threads);

}  // namespace bassir
