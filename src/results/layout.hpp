#pragma once

#include "findings/datasets.hpp"
#include "model/parameters.hpp"
#include "results/hdf5_input.hpp"

// The parts of a result file, as docs/reference/result-file.md describes them. `write_datasets`
// writes those that have no writer here. Names and meanings are fixed within a `format_version`.
namespace bassir {

void write_runs(output::Group& root, const Result& result);
/// The root's attributes, and the groups `inputs` and `runs`.
void read_provenance(const hdf5::InputFile& file, Result& result);

/// What each cell is: its parameters, what its observers were asked, and its times.
std::vector<Cell> read_cells_without_times(const hdf5::InputFile& file);
void read_times(const hdf5::InputFile& file, std::vector<Cell>& cells);

/// Of the findings only these are read back; the rest follows from the sums.
std::vector<SharedBounds> read_bounds(const hdf5::InputFile& file, std::span<const Cell> cells);

/// The groups `done`, `owned`, `baselines` and `roster`.
void write_progress(output::Group& root, Axes& axes, const Result& result);
std::vector<CellProgress> read_cell_progress(const hdf5::InputFile& file);
std::vector<OwnedBlocks> read_owned_blocks(const hdf5::InputFile& file);
std::vector<CellId> read_roster(const hdf5::InputFile& file);

/// The sums of each observer.
void write_tallies(output::Group& root, Axes& axes, const Result& result);
std::vector<Tally> read_tallies(const hdf5::InputFile& file, const std::vector<Cell>& cells);

/// `Result::nodes`.
std::vector<std::shared_ptr<const NodeTable>> read_node_tables(const hdf5::InputFile& file,
                                                               const std::vector<Cell>& cells);

}  // namespace bassir
