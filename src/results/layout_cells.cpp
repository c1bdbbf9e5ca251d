#include <fmt/format.h>

#include "results/layout.hpp"
#include "text/words.hpp"

namespace bassir {
namespace {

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

/// Whether each summary of the file behind a label counts no node with k_j = 0. One file may have
/// been read in several ways, and release 1.0 did not say which summary is whose.
bool summary_says_all_influenced(const Settings& settings, const std::string& label) {
  const std::string& experiment = settings.as_resolved;
  const std::size_t name = experiment.find(fmt::format(", name: {}}}\n", as_yaml(label)));
  if (name == experiment.npos) return false;
  const std::size_t start = experiment.rfind('\n', name) + 1;
  const std::string line = experiment.substr(start, name - start);
  bool is_summarised = false;
  for (const auto& [path, checksum, summary] : settings.inputs) {
    if (!line.starts_with("      - {type: file, path: " + as_yaml(path))) continue;
    const bool is_read_as_directed = summary.find("`directed` says)") != summary.npos &&
                                     summary.find(", undirected (") == summary.npos;
    if (is_read_as_directed && line.find(", directed: true") == line.npos) continue;
    if (!summary.ends_with("; 0 nodes that nobody influences")) return false;
    is_summarised = true;
  }
  return is_summarised;
}

/// For a file of release 1.0, which had only these networks with nodes that nobody influences.
void infer_all_influenced(const Settings& settings, std::vector<Cell>& cells) {
  std::map<std::string, bool> by_label;
  for (Cell& cell : cells) {
    const auto [known, is_new] =
        by_label.emplace(cell.label, !cell.network.starts_with("erdos-renyi"));
    if (is_new && cell.network.starts_with("file(")) {
      known->second = summary_says_all_influenced(settings, cell.label);
    }
    cell.all_influenced = known->second;
  }
}

}  // namespace

std::vector<Cell> read_cells_without_times(const hdf5::InputFile& file, const Settings& settings) {
  std::vector<Cell> cells(file.size("cell"));
  for (const auto table : {parameters(), cell_details()}) {
    for (const Parameter& row : table) {
      if (has_dataset(file, row.name, row.since)) read_parameter(file, row, cells);
    }
  }
  const std::vector<double> node_times = read_node_times(file);
  for (Cell& cell : cells) cell.node_times = node_times;
  if (!file.has("all_influenced")) infer_all_influenced(settings, cells);
  return cells;
}

void read_times(const hdf5::InputFile& file, std::vector<Cell>& cells) {
  hdf5::RowReader times = file.rows<double>("t", {cells.size(), file.size("sample")});
  for (Cell& cell : cells) cell.times = times.next<double>();
}

}  // namespace bassir
