#pragma once

#include <functional>

#include "host/cores.hpp"
#include "schedule/progress.hpp"
#include "schedule/work.hpp"

namespace bassir {

/// What the calling thread does during the searches.
struct SearchWatch {
  std::function<void()> look;  ///< many times a second; it may throw, to end them
  /// After each, with a warning or with no text.
  std::function<void(const std::string& warning)> found;
};

/// Gives the ensembles of the unfinished cells with `seeding: best` their nodes. Those that `work`
/// lacks are searched for, with the threads and the memory of the simulators, and put there too.
void supply_best_nodes(std::span<Ensemble> ensembles, WorkDone& work, Allotment allotment,
                       Progress& progress, const SearchWatch& watch);

/// The most memory that a search takes; 0 if there is none.
double search_bytes(std::span<const Ensemble> ensembles, std::uint32_t threads);

}  // namespace bassir
