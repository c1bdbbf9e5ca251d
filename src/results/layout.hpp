#pragma once

#include "findings/result.hpp"
#include "results/hdf5_input.hpp"
#include "results/hdf5_output.hpp"

// The parts of a result file, as docs/result-file.md describes them. Each part is written and read
// in one source file. Names and meanings are fixed within a `format_version`; more may be added.
namespace bassir {

struct Axes {
  hdf5::Dimension cell;
  hdf5::Dimension sample;
};

/// The root's attributes, and the groups `inputs` and `runs`.
void write_provenance(hdf5::OutputGroup& root, const Result& result);
void read_provenance(const hdf5::InputFile& file, Result& result);

/// What each cell is: its parameters and times.
void write_cells(hdf5::OutputGroup& root, const Axes& axes, const std::vector<Cell>& cells);
std::vector<Cell> read_cells_without_times(const hdf5::InputFile& file);
void read_times(const hdf5::InputFile& file, std::vector<Cell>& cells);

/// Estimates, bounds and verdicts. Only the bounds are read back; the rest follows from the sums.
void write_findings(hdf5::OutputGroup& root, const Axes& axes, const Result& result);
std::vector<SharedBounds> read_bounds(const hdf5::InputFile& file);

/// `finished`, and the groups `done` and `owned`.
void write_progress(hdf5::OutputGroup& root, const Axes& axes, const Result& result);
std::vector<CellProgress> read_cell_progress(const hdf5::InputFile& file);
std::vector<OwnedBlocks> read_owned_blocks(const hdf5::InputFile& file);

/// The groups `sums` and `kept`.
void write_tallies(hdf5::OutputGroup& root, const Axes& axes, const Result& result);
std::vector<Tally> read_tallies(const hdf5::InputFile& file, const std::vector<Cell>& cells);

}  // namespace bassir
