#pragma once

#include "findings/result.hpp"
#include "model/parameters.hpp"
#include "results/hdf5_input.hpp"
#include "results/hdf5_output.hpp"

// The parts of a result file, as docs/result-file.md describes them. Each part is written and read
// in one source file. Names and meanings are fixed within a `format_version`; more may be added.
namespace bassir {

struct Axes {
  hdf5::Dimension cell;
  hdf5::Dimension sample;
};

/// A dataset with a value for each cell, all of one kind.
void write_values(hdf5::OutputGroup& root, const Axes& axes, std::string_view name,
                  std::string_view long_name, const std::vector<Value>& values);

/// False only where the file may be older than the dataset. Else its reader names what is missing.
inline bool has_dataset(const hdf5::InputFile& file, std::string_view name, Release since) {
  return since == Release::v1_0 || file.has(std::string(name));
}

/// The root's attributes, and the groups `inputs` and `runs`.
void write_provenance(hdf5::OutputGroup& root, const Result& result);
void read_provenance(const hdf5::InputFile& file, Result& result);

/// What each cell is: its parameters and times.
void write_cells(hdf5::OutputGroup& root, const Axes& axes, const std::vector<Cell>& cells);
std::vector<Cell> read_cells_without_times(const hdf5::InputFile& file, const Settings& settings);
void read_times(const hdf5::InputFile& file, std::vector<Cell>& cells);

/// Estimates, bounds and verdicts. Only the bounds are read back; the rest follows from the sums.
void write_findings(hdf5::OutputGroup& root, const Axes& axes, const Result& result,
                    std::span<const CellVerdict> verdicts);
std::vector<SharedBounds> read_bounds(const hdf5::InputFile& file, std::span<const Cell> cells);

/// The groups `done` and `owned`.
void write_progress(hdf5::OutputGroup& root, const Axes& axes, const Result& result);
std::vector<CellProgress> read_cell_progress(const hdf5::InputFile& file);
std::vector<OwnedBlocks> read_owned_blocks(const hdf5::InputFile& file);

/// The groups `sums` and `kept`.
void write_tallies(hdf5::OutputGroup& root, const Axes& axes, const Result& result);
std::vector<Tally> read_tallies(const hdf5::InputFile& file, const std::vector<Cell>& cells);

/// One array of the cells that have it. `axes` start with theirs, and may be longer than they need.
void write_sums(hdf5::OutputGroup& group, const std::vector<const hdf5::Dimension*>& axes,
                const Result& result, const SumArray& array);
void read_sums(const hdf5::InputFile& file, const std::string& group, const hdf5::Shape& row,
               const std::vector<Cell>& cells, const SumArray& array, std::vector<Tally>& tallies);

/// The group `nodes`, which only a result with node times has.
void write_nodes(hdf5::OutputGroup& root, const Axes& axes, const Result& result);
std::vector<double> read_node_times(const hdf5::InputFile& file);
void read_nodes(const hdf5::InputFile& file, Result& result);

}  // namespace bassir
