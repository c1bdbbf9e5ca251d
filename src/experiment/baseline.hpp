#pragma once

#include <string>
#include <vector>

#include "experiment/grid.hpp"
#include "experiment/listing.hpp"

namespace bassir {

/// The key `baseline`, as a grid with one value of each key that it names. A network or a record
/// may stand as its label in one of the `grids`.
Grid read_baseline(const Field& field, const std::vector<Grid>& grids, NetworkFiles& files);

/// As a YAML map on one line.
std::string spell_baseline(const Grid& baseline);

/// Throws if no cell has the baseline's values, and warns of cells that have no baseline.
void check_baselines(const Grid& baseline, CellOutlines cells, std::span<const CellId> baselines,
                     Notes& notes);

/// Says where a cell and its baseline cannot be compared replica by replica, or sample by sample.
void note_loose_pair(const Grid& baseline, const Cell& cell, const Cell& other,
                     bool times_are_automatic, Notes& notes);

}  // namespace bassir
