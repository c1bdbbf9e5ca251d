#pragma once

#include <span>

#include "findings/result.hpp"

namespace bassir {

/// Moves the work and the history of `earlier` into `result`, which has none yet. Cells are known
/// by their keys, so their order and labels may have changed. Throws `InputError`, naming the
/// difference, unless going on gives what one unbroken run of `result`'s `ensembles` would.
void adopt_earlier(Result& result, std::span<const Ensemble> ensembles, Result earlier);

/// Gives the cells the best initial adopters that were chosen for them before.
void adopt_best_nodes(Result& result, std::span<const Ensemble> ensembles, const Result& earlier);

}  // namespace bassir
