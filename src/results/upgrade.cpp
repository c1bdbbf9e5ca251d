#include "results/upgrade.hpp"

#include <fmt/format.h>

#include <map>

#include "text/words.hpp"

namespace bassir {
namespace {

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

}  // namespace

Release release_of(const hdf5::InputFile& file) {
  const std::string& version = file.strings("program_version", 1)[0];
  return version.starts_with("1.0.")   ? Release::v1_0
         : version.starts_with("1.1.") ? Release::v1_1
                                       : Release::v1_2;
}

bool was_corrected_after(Release release, std::string_view dataset) {
  return release < Release::v1_2 && is_among(dataset, {"t_half_sem", "t_half_interpolation_error",
                                                       "I_sem", "R_sem", "nodes/f_sem"});
}

void upgrade(const hdf5::InputFile& file, Result& result) {
  if (file.has("all_influenced")) return;
  // Release 1.0 had only these networks with nodes that nobody influences.
  std::map<std::string, bool> by_label;
  for (Cell& cell : result.cells) {
    const auto [known, is_new] =
        by_label.emplace(cell.label, !cell.network.starts_with("erdos-renyi"));
    if (is_new && cell.network.starts_with("file(")) {
      known->second = summary_says_all_influenced(result.settings, cell.label);
    }
    cell.all_influenced = known->second;
  }
}

}  // namespace bassir
