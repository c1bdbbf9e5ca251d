#pragma once

#include <optional>
#include <vector>

#include "engine/engine.hpp"
#include "engine/shortlist.hpp"

namespace bassir {

/// How the listed engine means to take one cell of a bundle. If the solver gives up on a block, the
/// events take it.
struct CellPlan {
  Solver solver = Solver::events;
  /// What a block would cost that solver, if `Outbreaks` try it first; else 0. See `tuning`.
  std::int64_t outbreak_work = 0;
  bool follows = false;  ///< the cell before it, in the sense of `follows`
  /// With a shortlist: the cells up to this position share it, and are at most so loose.
  std::size_t list_end = 0;
  std::optional<Looseness> looseness = {};
};

/// The quickest for a cell alone, where memory is no limit.
Solver best_solver(const Ensemble& ensemble, Method method, std::optional<Solver> wish = {});

/// `CellPlan::outbreak_work`.
std::int64_t outbreak_work(const Ensemble& ensemble, Method method,
                           std::optional<Solver> wish = {});

std::vector<CellPlan> plan_bundle(std::span<const Recorder> cells, Method method, Width width,
                                  std::optional<Solver> wish);

Cost listed_cost(const Ensemble& ensemble);

}  // namespace bassir
