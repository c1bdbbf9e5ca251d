#include <fmt/format.h>

#include "results/layout.hpp"

namespace bassir {
namespace {

void write_parameter(hdf5::OutputGroup& root, const Axes& axes, const Parameter& parameter,
                     const std::vector<Cell>& cells) {
  std::vector<Value> values(cells.size());
  for (std::size_t i = 0; i < cells.size(); ++i) values[i] = parameter.of(cells[i]);
  write_values(root, axes, parameter.name, parameter.long_name, values);
}

void read_parameter(const hdf5::InputFile& file, const Parameter& parameter,
                    std::vector<Cell>& cells) {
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

}  // namespace

void write_values(hdf5::OutputGroup& root, const Axes& axes, std::string_view name,
                  std::string_view long_name, const std::vector<Value>& values) {
  const auto write_as = [&]<class T>(const T&) {
    root.column(std::string(name), std::string(long_name), axes.cell, values,
                [](const Value& value) { return std::get<T>(value); });
  };
  std::visit(write_as, values.at(0));
}

void write_cells(hdf5::OutputGroup& root, const Axes& axes, const std::vector<Cell>& cells) {
  std::string names;
  for (const Parameter& parameter : parameters()) {
    write_parameter(root, axes, parameter, cells);
    names += fmt::format("{}{}", names.empty() ? "" : " ", parameter.name);
  }
  hdf5::RowWriter times = root.rows<double>({"t", "time", {&axes.cell, &axes.sample}});
  for (const Cell& cell : cells) times.add(cell.times);

  root.set_coordinates(names, "t");
  for (const Parameter& detail : cell_details()) write_parameter(root, axes, detail, cells);
}

std::vector<Cell> read_cells_without_times(const hdf5::InputFile& file) {
  std::vector<Cell> cells(file.size("cell"));
  for (const Parameter& parameter : parameters()) {
    if (has_dataset(file, parameter.name, parameter.since)) read_parameter(file, parameter, cells);
  }
  for (const Parameter& detail : cell_details()) read_parameter(file, detail, cells);
  return cells;
}

void read_times(const hdf5::InputFile& file, std::vector<Cell>& cells) {
  hdf5::RowReader times = file.rows<double>("t", {cells.size(), file.size("sample")});
  for (Cell& cell : cells) cell.times = times.next<double>();
}

}  // namespace bassir
