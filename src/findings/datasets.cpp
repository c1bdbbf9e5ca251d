#include "findings/datasets.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "findings/quantities.hpp"
#include "findings/releases.hpp"
#include "findings/sum_datasets.hpp"

namespace bassir {
namespace {

void write_attributes(output::Store& store, const Result& result) {
  const Settings& settings = result.settings;
  const auto count = [&](const char* name, std::uint64_t value) {
    store.add_attribute(name, static_cast<std::int64_t>(value));
  };
  store.add_attribute("program", "bassir");
  store.add_attribute("program_version", std::string(program_version()));
  store.add_attribute("program_commit", std::string(program_commit()));
  store.add_attribute("format_version", format_of(result));
  store.add_attribute("stream_version", result.stream);
  store.add_attribute("complete", result.complete() ? 1 : 0);
  count("shard_index", result.shard.index);
  count("shard_count", result.shard.count);
  if (result.shard.deal == Deal::by_network) count("shard_dealt_by_network", 1);
  if (result.shard.deal == Deal::whole) count("shard_dealt_whole", 1);
  store.add_attribute("seed", settings.seed);
  count("replicas_requested", settings.replicas);
  if (settings.precision) {
    store.add_attribute("precision_f_sem", settings.precision->f_sem);
    count("precision_max_replicas", settings.precision->max_replicas);
  }
  for (const ObserverEntry* observer : observers) {
    const auto* member = std::get_if<std::uint64_t Cell::*>(&observer->value);
    if (member) count(std::string(observer->key).c_str(), result.cells.at(0).**member);
  }
  if (!settings.baseline.empty()) store.add_attribute("baseline_keys", settings.baseline);
  store.add_attribute("experiment", settings.as_given);
  store.add_attribute("experiment_resolved", settings.as_resolved);
  std::string checksums;
  for (const InputFile& input : settings.inputs) {
    checksums += fmt::format("{}  {}\n", input.checksum, input.path);
  }
  store.add_attribute("input_checksums", checksums);
  store.add_attribute("alpha", default_alpha);
}

void write_inputs(output::Group& root, const Result& result) {
  output::Group inputs = root.group("inputs", "network files and rates tables that were read");
  const auto input = inputs.dimension("input", "input file", result.settings.inputs.size());
  each_input_column([&](const char* name, const char* long_name, auto member) {
    inputs.column(name, long_name, input, result.settings.inputs, member);
  });
}

/// A dataset with a value for each cell, all of one kind.
void write_values(output::Group& root, Axes& axes, std::string_view name,
                  std::string_view long_name, const std::vector<Value>& values) {
  const auto write_as = [&]<class T>(const T&) {
    root.column(std::string(name), std::string(long_name), axes[all_cells], values,
                [](const Value& value) { return std::get<T>(value); });
  };
  std::visit(write_as, values.at(0));
}

void write_parameter(output::Group& root, Axes& axes, const Parameter& parameter,
                     const std::vector<Cell>& cells) {
  std::vector<Value> values(cells.size());
  for (std::size_t i = 0; i < cells.size(); ++i) values[i] = parameter.of(cells[i]);
  write_values(root, axes, parameter.name, parameter.long_name, values);
}

void write_cells(output::Group& root, Axes& axes, const std::vector<Cell>& cells) {
  // A later parameter is a coordinate only where it tells something.
  std::string names;
  std::vector<const Parameter*> others;
  for (const Parameter& parameter : parameters()) {
    if (!parameter.has_column_for(cells)) {
      others.push_back(&parameter);
      continue;
    }
    write_parameter(root, axes, parameter, cells);
    names += fmt::format("{}{}", names.empty() ? "" : " ", parameter.name);
  }
  const output::Rows times = root.rows<double>({"t", "time", {axes[all_cells], axes[sample_axis]}});
  for (const Cell& cell : cells) times.add(cell.times);

  root.set_coordinates(names, "t");
  for (const Parameter* other : others) write_parameter(root, axes, *other, cells);
  for (const Parameter& detail : cell_details()) write_parameter(root, axes, detail, cells);
  for (const Parameter& row : parameters()) {
    if (!row.is_named()) continue;
    root.column(row.definition_name(),
                fmt::format("the {} as JSON; empty for {}", row.name, row.default_label),
                axes[all_cells], cells,
                [&](const Cell& cell) { return row.named_in(cell)->definition(); });
  }
}

void write_findings(output::Group& root, Axes& axes, const Result& result,
                    std::span<const CellVerdict> verdicts) {
  std::vector<output::Rows> curves;
  for (const CurveQuantity& curve : curve_quantities()) {
    curves.push_back(root.rows<double>({std::string(curve.name),
                                        std::string(curve.long_name),
                                        {axes[all_cells], axes[sample_axis]}}));
  }
  std::vector<std::vector<Value>> columns(cell_quantities().size());
  each_finding(result, verdicts, [&](const Findings& cell) {
    for (std::size_t n = 0; n < curves.size(); ++n) curves[n].add(curve_quantities()[n].of(cell));
    for (std::size_t n = 0; n < columns.size(); ++n) {
      columns[n].push_back(cell_quantities()[n].of(cell));
    }
  });
  for (std::size_t n = 0; n < columns.size(); ++n) {
    write_values(root, axes, cell_quantities()[n].name, cell_quantities()[n].long_name, columns[n]);
  }
}

/// As fractions of the nodes, and NaN for a replica that has not run.
void write_by_replica(output::Group& root, Axes& axes, const Result& result,
                      const ObserverEntry& observer) {
  std::optional<output::Dimension> replica;
  for (const SumArray* array : observer.sums) {
    if (!array->is_by_replica) continue;
    std::size_t count = 0;
    for (const Tally& tally : result.tallies) {
      for (const auto& [number, own, sums] : tally.entries())
        count = std::max<std::size_t>(count, own == array ? number + 1 : 0);
    }
    if (!replica)
      replica =
          root.dimension(fmt::format("{}/replica", observer.group), "number of the replica", count);
    output::Variable variable = axes.variable(*array);
    variable.axes.insert(variable.axes.begin() + 1, *replica);
    const output::Rows rows = root.rows<double>(variable);
    for (std::size_t i = 0; i < result.cells.size(); ++i) {
      std::vector<double> row(variable.row_size(), unknown);
      for (const auto& [number, own, sums] : result.tallies[i].entries()) {
        for (std::size_t n = 0; own == array && n < sums.size(); ++n)
          row[number * sums.size() + n] =
              static_cast<double>(static_cast<std::uint32_t>(sums[n])) / result.cells[i].M;
      }
      rows.add(row);
    }
  }
}

/// A network with fewer nodes than the largest has NaN for the rest.
std::vector<double> padded(std::vector<double> row, std::size_t size) {
  row.resize(size, unknown);
  return row;
}

void write_tables(output::Group group, Axes& axes, const Result& result) {
  const output::Dimension& node = axes[node_axis];
  std::vector<const NodeTable*> tables;
  std::map<const NodeTable*, std::size_t> positions;
  for (const auto& table : result.nodes) {
    if (positions.try_emplace(table.get(), tables.size()).second) tables.push_back(table.get());
  }
  const auto graph = group.dimension("graph", "index of a network at one size", tables.size());
  group.column("graph_index", "the graph that the cell runs on", axes[all_cells], result.nodes,
               [&](const auto& table) { return positions.at(table.get()); });
  for (const NodeColumn& column : node_columns) {
    const output::Rows rows = group.rows<double>({column.name, column.long_name, {graph, node}});
    for (const NodeTable* table : tables) {
      const std::vector<float>& values = table->*column.values;
      rows.add(padded({values.begin(), values.end()}, node.size));
    }
  }
  // Strings are slow to write, and those of generated networks would only repeat `node`.
  if (std::all_of(tables.begin(), tables.end(), [](auto* table) { return table->labels.empty(); }))
    return;
  std::vector<std::string> labels;
  for (const NodeTable* table : tables) {
    for (std::size_t j = 0; j < node.size; ++j)
      labels.push_back(j < table->k.size() ? table->label(j) : "");
  }
  group.write({"label", "label of the node", {graph, node}}, labels);
}

void write_segments(output::Group& root, Axes& axes, const std::vector<Cell>& cells) {
  std::vector<std::string> names;
  std::vector<std::int64_t> nodes;
  for (const Cell& cell : cells) {
    const std::size_t end = names.size() + axes[segment_axis].size;
    for (const Segment& segment : cell.segments()) names.push_back(segment.name);
    nodes.insert(nodes.end(), cell.segment_nodes.begin(), cell.segment_nodes.end());
    names.resize(end);
    nodes.resize(end);
  }
  root.write(axes.variable({"segments/name", "name of the segment", {&segment_axis}}), names);
  root.write(axes.variable({"segments/nodes", "nodes of the segment", {&segment_axis}}), nodes);
}

/// A cell with fewer nodes than the largest set, or none yet, has empty labels and -1.
void write_seeds(output::Group& root, Axes& axes, const std::vector<Cell>& cells) {
  if (seed_axis.longest_in(cells) == 0) return;
  root.group("seeds", "the best initial adopters");
  std::vector<std::string> labels;
  std::vector<std::int64_t> numbers;
  std::vector<double> guarantees;
  for (const Cell& cell : cells) {
    const std::size_t end = labels.size() + axes[seed_axis].size;
    labels.insert(labels.end(), cell.best.labels.begin(), cell.best.labels.end());
    numbers.insert(numbers.end(), cell.best.numbers.begin(), cell.best.numbers.end());
    labels.resize(end);
    numbers.resize(end, -1);
    guarantees.push_back(cell.best.empty() ? unknown : cell.best.guarantee);
  }
  root.write(axes.variable({"seeds/label", "label of the node", {&seed_axis}}), labels);
  root.write(axes.variable({"seeds/node", "number of the node", {&seed_axis}}), numbers);
  root.write(axes.variable({"seeds/guarantee", "least part of the best possible gain, at 99%"}),
             guarantees);
}

void write_estimates(output::Group& root, Axes& axes, const Result& result,
                     const ObserverEntry& observer) {
  if (observer.estimates.empty()) return;
  std::vector<std::pair<output::Rows, std::size_t>> datasets;
  for (const Array& array : observer.estimates) {
    const output::Variable variable = axes.variable(array);
    datasets.emplace_back(root.rows<double>(variable), variable.row_size());
  }
  for (std::size_t i = 0; i < result.cells.size(); ++i) {
    auto values = observer.estimate(result.cells[i], result.tallies[i]);
    for (std::size_t n = 0; n < datasets.size(); ++n)
      datasets[n].first.add(padded(std::move(values.at(n)), datasets[n].second));
  }
}

}  // namespace

const output::Dimension& Axes::of(const CellSet& set, const std::string& path) {
  const auto [axis, is_new] = written_.try_emplace(path);
  if (!is_new) return axis->second;
  return axis->second = root_.dimension(path, std::string(set.long_name),
                                        std::count_if(cells_.begin(), cells_.end(), set.has));
}

const output::Dimension& Axes::of(const Axis& axis, const std::string& path) {
  const auto [known, is_new] = written_.try_emplace(path);
  if (!is_new) return known->second;
  const std::string long_name(axis.long_name);
  return known->second = axis.times ? root_.dimension(path, long_name, cells_[0].*axis.times)
                                    : root_.dimension(path, long_name, axis.longest_in(cells_));
}

output::Variable Axes::variable(const Array& array, const CellSet& among) {
  // netCDF finds an axis only in a dataset's own group or above, so any other gets a copy there.
  const auto group_of = [](std::string_view path) { return path.substr(0, path.rfind('/') + 1); };
  const auto in_reach = [&, group = group_of(array.path)](const auto& axis) {
    const std::string_view home = group_of(axis.path);
    return of(axis, fmt::format("{}{}", group.starts_with(home) ? home : group,
                                axis.path.substr(home.size())));
  };
  output::Variable variable = {
      std::string(array.path), std::string(array.long_name), {in_reach(among)}};
  for (const Axis* axis : array.axes) variable.axes.push_back(in_reach(*axis));
  return variable;
}

Axes write_datasets(output::Store& store, const Result& result,
                    std::span<const CellVerdict> verdicts) {
  output::Group root(store);
  Axes axes(store, result.cells);
  axes.variable({{}, {}, {&sample_axis}});  // the first two datasets are its axes
  write_attributes(store, result);
  write_inputs(root, result);
  write_cells(root, axes, result.cells);
  write_findings(root, axes, result, verdicts);
  write_seeds(root, axes, result.cells);
  for (const ObserverEntry* observer : observers) {
    if (observer->group.empty() || !observer->is_stored(result.cells)) continue;
    root.group(std::string(observer->group), std::string(observer->long_name));
    for (const Array& array : observer->estimates) axes.variable(array);
    if (observer->names_nodes) write_tables(output::Group(store, "nodes/"), axes, result);
    if (observer == &segments_observer) write_segments(root, axes, result.cells);
    write_by_replica(root, axes, result, *observer);
    for (const SumArray* array : observer->sums) {
      if (array->is_reported) write_sums(root, axes, result, *array);
    }
    write_estimates(root, axes, result, *observer);
  }
  return axes;
}

double dataset_bytes(const Experiment& experiment) {
  const Cell& first = experiment.ensembles[0].cell;
  auto values = static_cast<double>((1 + curve_quantities().size()) * first.times.size());
  for (const ObserverEntry* observer : observers) {
    if (!observer->is_for && !observer->is_asked(first)) continue;
    for (const Array* array : observer->reported())
      values += padded_size(*array, experiment.ensembles);
    for (const SumArray* array : observer->sums)
      values += array->is_by_replica ? static_cast<double>(first.keep * array->size(first)) : 0;
  }
  // A label takes as much as several numbers.
  values += 8 * padded_size({{}, {}, {&seed_axis}}, experiment.ensembles);
  if (names_nodes(first))
    values += (node_columns.size() + 1) * padded_size({{}, {}, {&node_axis}}, experiment.ensembles);
  return sizeof(double) * values * static_cast<double>(experiment.ensembles.size());
}

}  // namespace bassir
