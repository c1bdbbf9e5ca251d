#pragma once

#include <array>
#include <atomic>
#include <memory>
#include <string>
#include <variant>

#include "base/version.hpp"
#include "network/ensemble.hpp"
#include "observers/outcome.hpp"
#include "random/instruction_set.hpp"
#include "stats/tally.hpp"

namespace bassir {

/// What an observer is about to see: one block of one cell.
struct Scene {
  const Ensemble* ensemble = nullptr;
  std::uint64_t block = 0;
  /// For each of the observer's own times, the latest T that counts at it.
  std::span<const float> cuts;
  InstructionSet instruction_set = {};
  const std::atomic<bool>* stop = nullptr;
};

/// Reads replicas and adds them to sums of its own. One object serves a thread's cells in turn.
class Observer {
 public:
  virtual ~Observer() = default;

  virtual void start(const Scene&) {}
  virtual void read(const Outcome&) {}
  /// At one of its own times, in place of an outcome.
  virtual void read(std::size_t /*time*/, const Snapshot&) {}
  /// Adds the lanes of `counts`, all of which it has read.
  virtual void add(const Cell& cell, const BlockCounts& counts, Tally& tally) = 0;
};

template <class Kind>
std::unique_ptr<Observer> make_observer() {
  return std::make_unique<Kind>();
}

/// All that the rest of the program knows of an observer.
struct ObserverEntry {
  /// The top-level key that asks for it, and where a cell keeps its value: a flag, a count, or the
  /// times of an axis. Without a key, or the next, it always runs.
  std::string_view key = {};
  std::variant<std::monostate, bool Cell::*, std::uint64_t Cell::*, const Axis*> value = {};
  bool (*is_for)(const Cell&) = nullptr;  ///< in place of a key, if only some cells have it
  /// Its group in the result file. Its sums are in the group `sums` within.
  std::string_view group = {};
  std::string_view long_name = {};
  std::unique_ptr<Observer> (&make)();
  std::vector<const SumArray*> sums;
  std::vector<Array> estimates = {};
  /// The values of those for one cell, which may have no replicas yet.
  std::vector<std::vector<double>> (*estimate)(const Cell&, const Tally&) = nullptr;

  /// Whether the counts and snapshots are enough for it. Else the chains refuse its key.
  bool reads_chains = false;
  /// Whether it tells the nodes apart. They then cannot be redrawn, and the result describes
  /// them in the group `nodes`, which must be this observer's.
  bool names_nodes = false;
  /// Whether it reads the earlier lanes of a block again, when the last comes in a later piece.
  bool (*needs_whole_blocks)(const Cell&) = nullptr;
  std::uint64_t (*bytes)(const Cell&) = nullptr;  ///< that an observer takes, if they are many
  Release since = Release::next;

  bool is_asked(const Cell& cell) const;
  /// Whether a result has its datasets. Those of the first release are there even if empty.
  bool is_stored(std::span<const Cell> cells) const;
  /// Its estimates, and those of its sums that are reported.
  std::vector<const Array*> reported() const;
  /// Empty unless its key gives times.
  std::span<const double> times(const Cell& cell) const;
  /// The key's value, for a message.
  std::string text(const Cell& cell) const;
};

/// Each is in the file of its name.
extern const ObserverEntry curves_observer, kept_observer, nodes_observer, segments_observer,
    causes_observer, sizes_observer;
inline constexpr std::array observers = {&curves_observer,   &kept_observer,   &nodes_observer,
                                         &segments_observer, &causes_observer, &sizes_observer};

/// As [size][size time].
extern const SumArray size_counts;

/// Whether one of the cell's observers does.
bool names_nodes(const Cell& cell);

/// The values that a result has of an array for each cell: those of the largest.
double padded_size(const Array& array, std::span<const Ensemble> ensembles);

}  // namespace bassir
