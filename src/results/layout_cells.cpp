#include <cmath>

#include "experiment/named_values.hpp"
#include "results/layout.hpp"
#include "results/upgrade.hpp"

namespace bassir {
namespace {

void read_parameter(const hdf5::InputFile& file, const Parameter& parameter,
                    std::vector<Cell>& cells) {
  const std::string name(parameter.name);
  if (parameter.is_named()) {
    return restore_named(parameter, file.strings(name, cells.size()),
                         file.strings(parameter.definition_name(), cells.size()), cells);
  }
  if (std::holds_alternative<std::string>(parameter.of(Cell{}))) {
    const std::vector<std::string>& texts = file.strings(name, cells.size());
    for (std::size_t i = 0; i < cells.size(); ++i) {
      if (!parameter.set(cells[i], texts[i])) throw hdf5::Error("a " + name + " is unknown");
    }
    return;
  }
  const auto numbers = file.numbers<double>(name, {cells.size()});
  for (std::size_t i = 0; i < cells.size(); ++i) parameter.set(cells[i], numbers[i]);
}

void read_request(const hdf5::InputFile& file, const ObserverEntry& observer, Cell& cell) {
  if (observer.key.empty() || !has_dataset(file, observer.group, observer.since)) return;
  if (const auto* flag = std::get_if<bool Cell::*>(&observer.value)) cell.** flag = true;
  if (const auto* count = std::get_if<std::uint64_t Cell::*>(&observer.value))
    cell.** count = file.attribute<std::uint64_t>(std::string(observer.key));
  if (const auto* axis = std::get_if<const Axis*>(&observer.value)) {
    const std::string path((*axis)->path);
    cell.*(*axis)->times = file.numbers<double>(path, {file.size(path)});
  }
}

void read_segment_nodes(const hdf5::InputFile& file, std::vector<Cell>& cells) {
  if (!segments_observer.is_stored(cells)) return;
  auto rows =
      file.rows<std::uint32_t>("segments/nodes", {cells.size(), segment_axis.longest_in(cells)});
  for (Cell& cell : cells) {
    cell.segment_nodes = rows.next<std::uint32_t>();
    cell.segment_nodes.resize(cell.segments().size());
  }
}

void read_best_nodes(const hdf5::InputFile& file, std::vector<Cell>& cells) {
  const std::size_t most = seed_axis.longest_in(cells);
  if (most == 0) return;
  const auto numbers = file.numbers<std::int64_t>("seeds/node", {cells.size(), most});
  const auto guarantees = file.numbers<double>("seeds/guarantee", {cells.size()});
  const std::vector<std::string>& labels = file.strings("seeds/label", numbers.size());
  for (std::size_t i = 0; i < cells.size(); ++i) {
    if (std::isnan(guarantees[i])) continue;
    BestNodes& best = cells[i].best;
    best.guarantee = guarantees[i];
    for (std::size_t at = i * most; at < i * most + seed_axis.size(cells[i]); ++at) {
      if (numbers[at] < 0 || numbers[at] >= cells[i].M) throw hdf5::Error("a seed is no node");
      best.numbers.push_back(static_cast<std::uint32_t>(numbers[at]));
      best.labels.push_back(labels[at]);
    }
  }
}

}  // namespace

std::vector<Cell> read_cells_without_times(const hdf5::InputFile& file) {
  Cell common;
  for (const ObserverEntry* observer : observers) read_request(file, *observer, common);
  std::vector<Cell> cells(file.size("cell"), common);
  for (const auto table : {parameters(), cell_details()}) {
    for (const Parameter& row : table) {
      if (has_dataset(file, row.name, row.since)) read_parameter(file, row, cells);
    }
  }
  read_segment_nodes(file, cells);
  read_best_nodes(file, cells);
  if (!file.has("baselines")) return cells;
  const auto ids = file.numbers<CellId>("baselines/id", {cells.size()});
  for (std::size_t i = 0; i < cells.size(); ++i) cells[i].baseline = ids[i];
  return cells;
}

void read_times(const hdf5::InputFile& file, std::vector<Cell>& cells) {
  hdf5::RowReader times = file.rows<double>("t", {cells.size(), file.size("sample")});
  for (Cell& cell : cells) cell.times = times.next<double>();
}

}  // namespace bassir
