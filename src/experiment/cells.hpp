#pragma once

#include <vector>

#include "experiment/experiment.hpp"
#include "experiment/grid.hpp"
#include "experiment/notes.hpp"
#include "experiment/times.hpp"
#include "network/ensemble.hpp"

namespace bassir {

/// What all cells have in common.
struct Common {
  Field root;
  Ensemble ensemble = {};  ///< without a network, times or the values of the grid
  bool resample_network = true;
  const std::atomic<bool>* stop = nullptr;
  std::optional<Grid> baseline = {};  ///< see `read_baseline`
};

/// Gives the experiment its ensembles and its roster: the union of the grids in grid order, each
/// cell where it first occurs.
void expand(const std::vector<Grid>& grids, const Common& common, SampleTimes& times,
            const CellFilter& choice, Notes& notes, Experiment& experiment);

}  // namespace bassir
