#include <map>

#include "experiment/named_values.hpp"
#include "results/layout.hpp"
#include "results/upgrade.hpp"

namespace bassir {
namespace {

void read_named_values(const hdf5::InputFile& file, const Parameter& parameter,
                       std::vector<Cell>& cells) {
  const std::vector<std::string>& labels = file.strings(std::string(parameter.name), cells.size());
  const std::vector<std::string>& definitions =
      file.strings(parameter.definition_name(), cells.size());
  std::map<std::pair<std::string_view, std::string_view>, NamedValue> known;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    const auto [entry, is_new] = known.try_emplace({labels[i], definitions[i]});
    if (is_new) entry->second = restore_named(parameter.name, labels[i], definitions[i]);
    parameter.set(cells[i], entry->second);
  }
}

void read_parameter(const hdf5::InputFile& file, const Parameter& parameter,
                    std::vector<Cell>& cells) {
  if (parameter.is_named()) return read_named_values(file, parameter, cells);
  const std::string name(parameter.name);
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
  return cells;
}

void read_times(const hdf5::InputFile& file, std::vector<Cell>& cells) {
  hdf5::RowReader times = file.rows<double>("t", {cells.size(), file.size("sample")});
  for (Cell& cell : cells) cell.times = times.next<double>();
}

}  // namespace bassir
