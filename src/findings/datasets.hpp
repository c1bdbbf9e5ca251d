#pragma once

#include <array>

#include "findings/output.hpp"
#include "findings/result.hpp"

namespace bassir {

struct Axes {
  output::Dimension cell;
  output::Dimension sample;
  output::Dimension node = {};  ///< only with node times, like the next
  output::Dimension node_time = {};
};

/// Writes what a result reports, under the names of docs/result-file.md: the root, and the groups
/// `inputs`, `kept` and `nodes`. That is all but its runs and what resuming needs.
Axes write_datasets(output::Store& store, const Result& result,
                    std::span<const CellVerdict> verdicts);

/// About what those datasets take in memory.
double dataset_bytes(const Experiment& experiment);

// The rest is for those who read them back.

/// Calls `visit(name, long_name, member)` for each dataset of the group.
template <class Visit>
void each_input_column(Visit visit) {
  visit("path", "path as the experiment gives it", &InputFile::path);
  visit("checksum", "checksum of the file's bytes", &InputFile::checksum);
  visit("summary", "what was read from the file", &InputFile::summary);
}

struct KeptCurve {
  const char* name;
  const char* long_name;
  std::vector<std::uint32_t> Trajectory::*counts;
};

inline constexpr std::array<KeptCurve, 2> kept_curves = {
    {{"f", "adopted fraction in one replica", &Trajectory::adopted},
     {"R", "recovered fraction in one replica", &Trajectory::recovered}}};

struct NodeColumn {
  const char* name;
  const char* long_name;
  std::vector<float> NodeTable::*values;
};

inline constexpr std::array<NodeColumn, 3> node_columns = {
    {{"k", "nodes that influence it, or the sum of their weights", &NodeTable::k},
     {"x", "place along a ring, a line or a 2D lattice", &NodeTable::x},
     {"y", "row of a 2D lattice", &NodeTable::y}}};

}  // namespace bassir
