#include "results/layout.hpp"

namespace bassir {
namespace {

struct DoneInterval {
  std::size_t cell = 0;
  std::uint64_t first = 0;
  std::uint64_t end = 0;
};

template <class Visit>
void each_column(Visit visit) {
  visit("cell_index", "index of the cell", &DoneInterval::cell);
  visit("first", "first replica, counted in the shard's own sequence", &DoneInterval::first);
  visit("end", "one past the last replica", &DoneInterval::end);
}

template <class Visit>
void each_owned_column(Visit visit) {
  visit("first_block", "first block of 16 replicas that the shard owns", &OwnedBlocks::first_block);
  visit("stride", "blocks from one that it owns to the next; 0 if it owns none",
        &OwnedBlocks::stride);
}

}  // namespace

void write_progress(output::Group& root, Axes& axes, const Result& result) {
  std::vector<DoneInterval> intervals;
  for (std::size_t cell = 0; cell < result.progress.size(); ++cell) {
    for (const Interval& done : result.progress[cell].done.intervals()) {
      intervals.push_back({cell, done.first, done.end});
    }
  }
  output::Group group = root.group("done", "which replicas are in the sums");
  const auto axis = group.dimension("interval", "run of consecutive replicas", intervals.size());
  each_column([&](const char* name, const char* long_name, auto member) {
    group.column(name, long_name, axis, intervals, member);
  });

  std::vector<OwnedBlocks> blocks(result.cells.size());
  for (std::size_t cell = 0; cell < blocks.size(); ++cell) blocks[cell] = result.owned(cell);
  output::Group owned = root.group("owned", "which replicas belong to this shard");
  each_owned_column([&](const char* name, const char* long_name, auto member) {
    owned.column(name, long_name, axes[all_cells], blocks, member);
  });

  if (!result.settings.baseline.empty()) {
    std::vector<CellId> ids(result.cells.size());
    for (std::size_t i = 0; i < ids.size(); ++i) ids[i] = result.cells[i].baseline.value_or(0);
    root.group("baselines", "the baseline of each cell, also where it is not in this file")
        .write({"id", "as in the roster; 0 for none", {axes[all_cells]}}, ids);
  }

  if (result.roster.empty()) return;
  output::Group roster =
      root.group("roster", "every cell of the grid, also those not in this file");
  const auto entry =
      roster.dimension("entry", "index of the cell in the grid", result.roster.size());
  roster.write({"id", "first 64 bits of the SHA-256 of the cell's key", {entry}}, result.roster);
}

std::vector<CellId> read_roster(const hdf5::InputFile& file) {
  if (!file.has("roster")) return {};
  return file.numbers<CellId>("roster/id", {file.size("roster/entry")});
}

std::vector<OwnedBlocks> read_owned_blocks(const hdf5::InputFile& file) {
  if (!file.has("owned")) return {};
  std::vector<OwnedBlocks> blocks(file.size("cell"));
  each_owned_column([&](const std::string& name, const char*, auto member) {
    file.column("owned/" + name, blocks, member);
  });
  return blocks;
}

std::vector<CellProgress> read_cell_progress(const hdf5::InputFile& file) {
  std::vector<CellProgress> progress(file.size("cell"));
  file.column("finished", progress, &CellProgress::finished);
  std::vector<DoneInterval> intervals(file.size("done/interval"));
  each_column([&](const std::string& name, const char*, auto member) {
    file.column("done/" + name, intervals, member);
  });
  for (const DoneInterval& done : intervals) {
    if (done.cell >= progress.size()) throw hdf5::Error("'done' names a cell that is not there");
    progress[done.cell].done.add({done.first, done.end});
  }
  return progress;
}

}  // namespace bassir
