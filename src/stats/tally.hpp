#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "model/cell.hpp"
#include "stats/sums.hpp"

namespace bassir {

inline constexpr std::size_t batch_count = 32;

/// The batch that a replica is summed in. Batches are independent of each other, so where the
/// replicas of a block are not, they stay together.
inline std::size_t batch_of(const Cell& cell, std::uint64_t replica) {
  return (cell.has_dependent_replicas() ? replica / block_size : replica) % batch_count;
}

/// An axis of a cell's arrays. Only an array's first axis may differ in size between cells.
struct Axis {
  std::string_view path;  ///< in the result file, like the next
  std::string_view long_name;
  std::size_t (&size)(const Cell&);
  std::vector<double> Cell::*times = nullptr;  ///< its coordinates; else they count from 0

  std::size_t longest_in(std::span<const Cell> cells) const;
};

inline constexpr Axis sample_axis = {"sample", "index of the time",
                                     *[](const Cell& cell) { return cell.times.size(); }};
inline constexpr Axis node_axis = {"nodes/node", "number of the node",
                                   *[](const Cell& cell) -> std::size_t { return cell.M; }};
inline constexpr Axis segment_axis = {"segments/segment", "index of the segment",
                                      *[](const Cell& cell) { return cell.segments().size(); }};
inline constexpr Axis batch_axis = {"sums/batch", "independent batch of replicas",
                                    *[](const Cell&) { return batch_count; }};

/// The cells that have an array. In the result file they are its first axis.
struct CellSet {
  std::string_view path;
  std::string_view long_name;
  bool (&has)(const Cell&);
};

inline constexpr CellSet all_cells = {"cell", "index of the cell",
                                      *[](const Cell&) { return true; }};

inline constexpr CellSet independent_cells = {
    "sums/fixed_cell", "cell whose replicas are independent",
    *[](const Cell& cell) { return !cell.has_dependent_replicas(); }};
inline constexpr CellSet dependent_cells = {
    "sums/redrawn_cell", "cell with a redrawn network or stratified sampling",
    *[](const Cell& cell) { return cell.has_dependent_replicas(); }};

/// What an array is called, and its shape in one cell.
struct Array {
  std::string_view path;
  std::string_view long_name;
  std::vector<const Axis*> axes = {};

  std::size_t size(const Cell& cell) const;
  bool has(const Axis& axis) const;
  /// Whether it has an axis beside the batches.
  bool is_long() const { return axes.size() > (has(batch_axis) ? 1 : 0); }
};

/// An array of a tally.
struct SumArray : Array {
  uint128 (&most)(const Cell&);  ///< that one replica adds to an entry
  const CellSet* among = &all_cells;
  bool is_wide = false;  ///< it may need more than 64 bits
  /// Not a sum: a replica that is kept has an array of its own, of counts of nodes.
  bool is_by_replica = false;
  bool is_reported = false;  ///< users read it as it is, so it stands among the estimates

  uint128 most_from_block(const Cell& cell) const {
    return most(cell) * (has(batch_axis) && !cell.has_dependent_replicas() ? 1 : block_size);
  }
};

inline uint128 once(const Cell&) { return 1; }
inline uint128 all_nodes(const Cell& cell) { return cell.M; }
inline uint128 all_nodes_squared(const Cell& cell) { return uint128{cell.M} * cell.M; }

/// Sums over a set of a cell's replicas. All are integers, so any order of adding gives the same.
/// It has only the arrays that observers have added to.
class Tally {
 public:
  struct Entry {
    std::uint64_t replica = 0;  ///< for an array that `is_by_replica`
    const SumArray* array = nullptr;
    Sums sums = {};

    bool operator==(const Entry&) const = default;
  };

  /// Empty if nothing was added to it.
  const Sums& operator[](const SumArray& array) const;
  /// Adds the array if it is new, which moves the others.
  Sums& at(const SumArray& array, std::uint64_t replica = 0);
  std::span<const Entry> entries() const { return entries_; }

  /// Adds some of a block: `add` gets a pointer to the array's entries.
  template <class Add>
  void raise(const SumArray& array, const Cell& cell, const Add& add) {
    at(array).raise(array.size(cell), array.most_from_block(cell), add);
  }

  /// Adds other replicas of the same cell.
  void add(const Tally& other);

  std::uint64_t replicas() const;
  bool operator==(const Tally&) const = default;

 private:
  std::vector<Entry> entries_;  ///< in the order of replica and array
};

/// The arrays that every cell has. The estimates of this folder follow from them.
namespace curve_sums {
extern const SumArray replicas, disconnected, adopted, recovered, recovered_by_batch,
    adopted_squares, contagious_squares, recovered_squares;
}

}  // namespace bassir
