#pragma once

#include "findings/datasets.hpp"
#include "model/parameters.hpp"
#include "results/hdf5_input.hpp"

// The parts of a result file, as docs/result-file.md describes them. `write_datasets` writes those
// that have no writer here. Names and meanings are fixed within a `format_version`.
namespace bassir {

/// False only where the file may be older than the dataset. Else its reader names what is missing.
inline bool has_dataset(const hdf5::InputFile& file, std::string_view name, Release since) {
  return since == Release::v1_0 || file.has(std::string(name));
}

void write_runs(output::Group& root, const Result& result);
/// The root's attributes, and the groups `inputs` and `runs`.
void read_provenance(const hdf5::InputFile& file, Result& result);

/// What each cell is: its parameters and times.
std::vector<Cell> read_cells_without_times(const hdf5::InputFile& file, const Settings& settings);
void read_times(const hdf5::InputFile& file, std::vector<Cell>& cells);

/// Of the findings only these are read back; the rest follows from the sums.
std::vector<SharedBounds> read_bounds(const hdf5::InputFile& file, std::span<const Cell> cells);

/// The groups `done`, `owned` and `roster`.
void write_progress(output::Group& root, const Axes& axes, const Result& result);
std::vector<CellProgress> read_cell_progress(const hdf5::InputFile& file);
std::vector<OwnedBlocks> read_owned_blocks(const hdf5::InputFile& file);
std::vector<CellId> read_roster(const hdf5::InputFile& file);

void write_cell_sums(output::Group& root, const Axes& axes, const Result& result);
/// The groups `sums` and `kept`.
std::vector<Tally> read_tallies(const hdf5::InputFile& file, const std::vector<Cell>& cells);

/// One array of the cells that have it. `axes` start with theirs, and may be longer than they need.
void write_sums(output::Group& group, const std::vector<output::Dimension>& axes,
                const Result& result, const SumArray& array);
void read_sums(const hdf5::InputFile& file, const std::string& group, const hdf5::Shape& row,
               const std::vector<Cell>& cells, const SumArray& array, std::vector<Tally>& tallies);

/// The group `nodes`, which only a result with node times has.
void write_node_sums(output::Group& root, const Axes& axes, const Result& result);
std::vector<double> read_node_times(const hdf5::InputFile& file);
void read_nodes(const hdf5::InputFile& file, Result& result);

}  // namespace bassir
