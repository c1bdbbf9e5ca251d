#include "findings/datasets.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "findings/quantities.hpp"

namespace bassir {
namespace {

/// The earliest format whose readers would neither misread the result nor go on with it wrongly.
int format_of(const Result& result) {
  if (!result.roster.empty()) return 4;
  const std::vector<Cell>& cells = result.cells;
  const auto was_shared_but_varies = [&](const Parameter& row) {
    return row.was_shared && row.varies_in(cells);
  };
  if (std::any_of(cells.begin(), cells.end(), uses_later_keys) ||
      std::any_of(parameters().begin(), parameters().end(), was_shared_but_varies))
    return 3;
  const auto is_stratified = [](const Cell& cell) {
    return cell.sampling != Sampling::independent;
  };
  return result.shard.deal == Deal::by_network ||
                 std::any_of(cells.begin(), cells.end(), is_stratified)
             ? 2
             : 1;
}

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
  count("keep", settings.keep);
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
void write_values(output::Group& root, const Axes& axes, std::string_view name,
                  std::string_view long_name, const std::vector<Value>& values) {
  const auto write_as = [&]<class T>(const T&) {
    root.column(std::string(name), std::string(long_name), axes.cell, values,
                [](const Value& value) { return std::get<T>(value); });
  };
  std::visit(write_as, values.at(0));
}

void write_parameter(output::Group& root, const Axes& axes, const Parameter& parameter,
                     const std::vector<Cell>& cells) {
  std::vector<Value> values(cells.size());
  for (std::size_t i = 0; i < cells.size(); ++i) values[i] = parameter.of(cells[i]);
  write_values(root, axes, parameter.name, parameter.long_name, values);
}

void write_cells(output::Group& root, const Axes& axes, const std::vector<Cell>& cells) {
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
  const output::Rows times = root.rows<double>({"t", "time", {axes.cell, axes.sample}});
  for (const Cell& cell : cells) times.add(cell.times);

  root.set_coordinates(names, "t");
  for (const Parameter* other : others) write_parameter(root, axes, *other, cells);
  for (const Parameter& detail : cell_details()) write_parameter(root, axes, detail, cells);
}

void write_findings(output::Group& root, const Axes& axes, const Result& result,
                    std::span<const CellVerdict> verdicts) {
  std::vector<output::Rows> curves;
  for (const CurveQuantity& curve : curve_quantities()) {
    curves.push_back(root.rows<double>(
        {std::string(curve.name), std::string(curve.long_name), {axes.cell, axes.sample}}));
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

void write_kept(output::Group& root, const Axes& axes, const Result& result) {
  std::size_t count = 0;
  for (const Tally& tally : result.tallies) {
    if (!tally.kept.empty()) count = std::max<std::size_t>(count, tally.kept.rbegin()->first + 1);
  }
  output::Group group = root.group("kept", "single trajectories; NaN where not yet run");
  const auto replica = group.dimension("replica", "number of the replica", count);
  const std::size_t samples = axes.sample.size;
  for (const KeptCurve& curve : kept_curves) {
    const output::Rows rows =
        group.rows<double>({curve.name, curve.long_name, {axes.cell, replica, axes.sample}});
    for (std::size_t i = 0; i < result.cells.size(); ++i) {
      std::vector<double> row(count * samples, unknown);
      const double M = result.cells[i].M;
      for (const auto& [number, trajectory] : result.tallies[i].kept) {
        const std::vector<std::uint32_t>& counts = trajectory.*curve.counts;
        for (std::size_t s = 0; s < samples; ++s) row[number * samples + s] = counts[s] / M;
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

void write_tables(output::Group& group, const Axes& axes, const Result& result) {
  const output::Dimension& node = axes.node;
  std::vector<const NodeTable*> tables;
  std::map<const NodeTable*, std::size_t> positions;
  for (const auto& table : result.nodes) {
    if (positions.try_emplace(table.get(), tables.size()).second) tables.push_back(table.get());
  }
  const auto graph = group.dimension("graph", "index of a network at one size", tables.size());
  group.column("graph_index", "the graph that the cell runs on", axes.cell, result.nodes,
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

void write_nodes(output::Group& root, Axes& axes, const Result& result) {
  if (result.nodes.empty()) return;
  std::size_t largest = 0;
  for (const Cell& cell : result.cells) largest = std::max<std::size_t>(largest, cell.M);
  output::Group group = root.group("nodes", "results for single nodes");
  axes.node = group.dimension("node", "number of the node", largest);
  axes.node_time = group.dimension("node_time", "time", result.cells[0].node_times);
  write_tables(group, axes, result);

  const std::vector all = {axes.cell, axes.node, axes.node_time};
  const auto means = group.rows<double>({"f_mean", "chance that the node has adopted", all});
  const auto errors = group.rows<double>({"f_sem", "standard error of f_mean", all});
  for (std::size_t i = 0; i < result.cells.size(); ++i) {
    MeanCurve f = estimate_nodes(result.cells[i], result.tallies[i]);
    means.add(padded(std::move(f.mean), largest * axes.node_time.size));
    errors.add(padded(std::move(f.sem), largest * axes.node_time.size));
  }
}

}  // namespace

Axes write_datasets(output::Store& store, const Result& result,
                    std::span<const CellVerdict> verdicts) {
  output::Group root(store);
  Axes axes = {root.dimension("cell", "index of the cell", result.cells.size()),
               root.dimension("sample", "index of the time", result.cells.at(0).times.size())};
  write_attributes(store, result);
  write_inputs(root, result);
  write_cells(root, axes, result.cells);
  write_findings(root, axes, result, verdicts);
  write_kept(root, axes, result);
  write_nodes(root, axes, result);
  return axes;
}

double dataset_bytes(const Experiment& experiment) {
  const Cell& first = experiment.ensembles[0].cell;
  const std::size_t curves =
      1 + curve_quantities().size() + kept_curves.size() * experiment.settings.keep;
  const auto samples = static_cast<double>(experiment.ensembles.size() * first.times.size());
  const double for_each_node_sample =
      2 + (node_columns.size() + 1.0) / std::max(static_cast<double>(first.node_times.size()), 1.0);
  return sizeof(double) * (samples * static_cast<double>(curves) +
                           node_samples(experiment.ensembles) * for_each_node_sample);
}

}  // namespace bassir
