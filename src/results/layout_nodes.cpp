#include <algorithm>
#include <cmath>

#include "results/layout.hpp"

namespace bassir {

std::vector<std::shared_ptr<const NodeTable>> read_node_tables(const hdf5::InputFile& file,
                                                               const std::vector<Cell>& cells) {
  if (!names_nodes(cells.at(0))) return {};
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

}  // namespace bassir
