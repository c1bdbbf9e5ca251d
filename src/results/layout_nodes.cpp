#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include "results/layout.hpp"
#include "stats/estimates.hpp"

namespace bassir {
namespace {

struct NodeColumn {
  const char* name;
  const char* long_name;
  std::vector<float> NodeTable::*values;
};

constexpr std::array<NodeColumn, 3> node_columns = {
    {{"k", "nodes that influence it, or the sum of their weights", &NodeTable::k},
     {"x", "place along a ring, a line or a 2D lattice", &NodeTable::x},
     {"y", "row of a 2D lattice", &NodeTable::y}}};

/// A network with fewer nodes than the largest has NaN for the rest.
template <class Values>
std::vector<double> padded(const Values& values, std::size_t size) {
  std::vector<double> row(size, unknown);
  std::copy(values.begin(), values.end(), row.begin());
  return row;
}

void write_tables(hdf5::OutputGroup& group, const Axes& axes, const hdf5::Dimension& node,
                  const Result& result) {
  std::vector<const NodeTable*> tables;
  std::map<const NodeTable*, std::size_t> positions;
  for (const auto& table : result.nodes) {
    if (positions.try_emplace(table.get(), tables.size()).second) tables.push_back(table.get());
  }
  const auto graph = group.dimension("graph", "index of a network at one size", tables.size());
  group.column("graph_index", "the graph that the cell runs on", axes.cell, result.nodes,
               [&](const auto& table) { return positions.at(table.get()); });
  for (const NodeColumn& column : node_columns) {
    hdf5::RowWriter rows = group.rows<double>({column.name, column.long_name, {&graph, &node}});
    for (const NodeTable* table : tables) rows.add(padded(table->*column.values, node.size));
  }
  // Strings are slow to write, and those of generated networks would only repeat `node`.
  if (std::all_of(tables.begin(), tables.end(), [](auto* table) { return table->labels.empty(); }))
    return;
  std::vector<std::string> labels;
  for (const NodeTable* table : tables) {
    for (std::size_t j = 0; j < node.size; ++j)
      labels.push_back(j < table->k.size() ? table->label(j) : "");
  }
  group.write({"label", "label of the node", {&graph, &node}}, labels);
}

std::vector<std::shared_ptr<const NodeTable>> read_tables(const hdf5::InputFile& file,
                                                          const std::vector<Cell>& cells) {
  const std::size_t graphs = file.size("nodes/graph"), nodes = file.size("nodes/node");
  std::vector<NodeTable> tables(graphs);
  for (const NodeColumn& column : node_columns) {
    auto rows = file.rows<double>(std::string("nodes/") + column.name, {graphs, nodes});
    for (NodeTable& table : tables) {
      for (const double value : rows.next<double>()) {
        if (!std::isnan(value)) (table.*column.values).push_back(static_cast<float>(value));
      }
    }
  }
  std::vector<std::shared_ptr<const NodeTable>> shared;
  for (NodeTable& table : tables) {
    if (file.is_text("nodes/label")) {
      const std::string* first =
          &file.strings("nodes/label", graphs * nodes)[shared.size() * nodes];
      table.labels.assign(first, first + table.k.size());
    }
    shared.push_back(std::make_shared<const NodeTable>(std::move(table)));
  }
  std::vector<std::shared_ptr<const NodeTable>> by_cell;
  for (const std::uint64_t graph :
       file.numbers<std::uint64_t>("nodes/graph_index", {cells.size()})) {
    if (graph >= graphs || shared[graph]->k.size() != cells[by_cell.size()].M) {
      throw hdf5::Error("'nodes' gives a cell the wrong graph");
    }
    by_cell.push_back(shared[graph]);
  }
  return by_cell;
}

bool any_has(const std::vector<Cell>& cells, const SumArray& array) {
  return array.needs_node_times && std::any_of(cells.begin(), cells.end(),
                                               [&](const Cell& cell) { return array.is_in(cell); });
}

}  // namespace

void write_nodes(hdf5::OutputGroup& root, const Axes& axes, const Result& result) {
  if (result.nodes.empty()) return;
  std::size_t largest = 0, stratified = 0;
  for (const Cell& cell : result.cells) {
    largest = std::max<std::size_t>(largest, cell.M);
    stratified += cell.has_dependent_replicas() ? 1 : 0;
  }
  hdf5::OutputGroup group = root.group("nodes", "results for single nodes");
  const auto node = group.dimension("node", "number of the node", largest);
  const auto time = group.dimension("node_time", "time", result.cells[0].node_times);
  write_tables(group, axes, node, result);

  const std::vector all = {&axes.cell, &node, &time};
  auto means = group.rows<double>({"f_mean", "chance that the node has adopted", all});
  auto errors = group.rows<double>({"f_sem", "standard error of f_mean", all});
  for (std::size_t i = 0; i < result.cells.size(); ++i) {
    const MeanCurve f = estimate_nodes(result.cells[i], result.tallies[i]);
    means.add(padded(f.mean, node.size * time.size));
    errors.add(padded(f.sem, node.size * time.size));
  }

  hdf5::OutputGroup sums = group.group("sums", "exact sums over the replicas done");
  const auto stratified_cell =
      sums.dimension("stratified_cell", "cell with stratified sampling", stratified);
  for (const SumArray& array : sum_arrays()) {
    if (!any_has(result.cells, array)) continue;
    std::vector own_axes = {array.among == Among::all ? &axes.cell : &stratified_cell};
    if (array.by.node) own_axes.insert(own_axes.end(), {&node, &time});
    write_sums(sums, own_axes, result, array);
  }
}

std::vector<double> read_node_times(const hdf5::InputFile& file) {
  if (!file.has("nodes")) return {};
  return file.numbers<double>("nodes/node_time", {file.size("nodes/node_time")});
}

void read_nodes(const hdf5::InputFile& file, Result& result) {
  if (!file.has("nodes")) return;
  result.nodes = read_tables(file, result.cells);
  const hdf5::Shape by_node = {file.size("nodes/node"), file.size("nodes/node_time")};
  for (const SumArray& array : sum_arrays()) {
    if (!any_has(result.cells, array)) continue;
    read_sums(file, "nodes/sums", array.by.node ? by_node : hdf5::Shape{}, result.cells, array,
              result.tallies);
  }
}

}  // namespace bassir
