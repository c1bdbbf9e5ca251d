#pragma once

#include <array>

#include <map>
#include "findings/output.hpp"
#include "findings/result.hpp"
#include "observers/observer.hpp"

namespace bassir {

/// The axes of a result's datasets. Each is written when it is first asked for.
class Axes {
 public:
  Axes(output::Store& store, std::span<const Cell> cells) : root_(store), cells_(cells) {}

  const output::Dimension& operator[](const CellSet& set) { return of(set, std::string(set.path)); }
  /// As long as in the largest cell.
  const output::Dimension& operator[](const Axis& axis) { return of(axis, std::string(axis.path)); }
  /// With the cells as its first axis.
  output::Variable variable(const Array& array, const CellSet& among = all_cells);

 private:
  const output::Dimension& of(const CellSet& set, const std::string& path);
  const output::Dimension& of(const Axis& axis, const std::string& path);

  output::Group root_;
  std::span<const Cell> cells_;
  std::map<std::string, output::Dimension> written_;
};

/// Writes what a result reports, under the names of docs/reference/result-file.md: the root, and
/// the groups of the inputs and the observers. That is all but its runs and what resuming needs.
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

inline constexpr Axis seed_axis = {"seeds/seed", "place in the order of choice",
                                   *[](const Cell& cell) -> std::size_t {
                                     return cell.seeding == Seeding::best ? cell.initial : 0;
                                   }};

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
