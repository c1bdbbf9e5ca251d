#include <algorithm>
#include <cmath>

#include "results/layout.hpp"

namespace bassir {
namespace {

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

void write_node_sums(output::Group& root, const Axes& axes, const Result& result) {
  if (result.nodes.empty()) return;
  const auto stratified = static_cast<std::size_t>(std::count_if(
      result.cells.begin(), result.cells.end(), std::mem_fn(&Cell::has_dependent_replicas)));
  output::Group sums = root.group("nodes/sums", "exact sums over the replicas done");
  const auto stratified_cell =
      sums.dimension("stratified_cell", "cell with stratified sampling", stratified);
  for (const SumArray& array : sum_arrays()) {
    if (!any_has(result.cells, array)) continue;
    std::vector own_axes = {array.among == Among::all ? axes.cell : stratified_cell};
    if (array.by.node) own_axes.insert(own_axes.end(), {axes.node, axes.node_time});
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
