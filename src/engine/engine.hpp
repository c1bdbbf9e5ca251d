#pragma once

#include <atomic>
#include <limits>
#include <memory>
#include <span>

#include <optional>
#include "engine/graph_cache.hpp"
#include "engine/method.hpp"
#include "engine/tuning.hpp"
#include "observers/recorder.hpp"

namespace bassir {

struct SimulatorOptions {
  InstructionSet instruction_set = chosen_instruction_set();
  /// What this one simulator may hold. Below `Cost::fast_bytes` it runs one replica at a time.
  std::uint64_t memory_bytes = std::numeric_limits<std::uint64_t>::max();
  /// For comparisons: the solver of every cell on a listed network that it can take.
  std::optional<Solver> solver = {};
  std::shared_ptr<GraphCache> graphs = std::make_shared<GraphCache>();
  const std::atomic<bool>* stop = nullptr;  ///< once it is set, `run` soon throws `Stopped`
};

/// What an ensemble needs, from its sizes alone.
struct Cost {
  std::uint64_t shared_bytes = 0;  ///< its graph in the `GraphCache`, which holds only those in use
  std::uint64_t fast_bytes = 0;    ///< each simulator, with 16 replicas side by side
  std::uint64_t least_bytes = 0;   ///< each simulator, with one replica at a time
  std::uint64_t sharing_bytes = 0;  ///< more than the fast way, for cells to share their draws
  /// A guess for the fast way, good for ranking cells; measure where it matters.
  double seconds_per_block = 0;
  std::uint32_t lanes = block_size;  ///< replicas at a time, the fast way
  bool by_shortlist = false;         ///< whose memory lies beside that of the sweeps
};

/// Each simulator, for these cells to run together and share their draws.
inline std::uint64_t bytes_to_share(std::span<const Cost> cells) {
  std::array<std::uint64_t, 2> by_solver{};
  std::uint64_t shared = 0;
  for (const Cost& cost : cells) {
    std::uint64_t& bytes = by_solver.at(cost.by_shortlist ? 1 : 0);
    bytes = std::max(bytes, cost.fast_bytes);
    shared = std::max(shared, cells.size() > 1 ? cost.sharing_bytes : 0);
  }
  return by_solver[0] + by_solver[1] + shared;
}

// The engines give these two rough times for one core, in nanoseconds per replica.

inline Cost side_by_side(std::uint64_t least_bytes, std::uint64_t fast_bytes, double nanoseconds) {
  return {0, std::max(least_bytes, fast_bytes), least_bytes, 0, 1e-9 * block_size * nanoseconds};
}

inline Cost one_by_one(std::uint64_t bytes, double nanoseconds) {
  return {0, bytes, bytes, 0, 1e-9 * block_size * nanoseconds, 1};
}

/// k of each node of the complete network, as the rates take it.
inline std::uint32_t complete_k(const Cell& cell) {
  return cell.influence == Influence::count ? 1 : cell.M - 1;
}

/// What an engine's memory allows.
struct Width {
  std::uint32_t lanes = block_size;  ///< at a time
  bool shares = false;               ///< cells may share their draws
  std::uint64_t spare_bytes = std::numeric_limits<std::uint64_t>::max();  ///< beyond their costs
};

/// One way of sampling, with the memory that it reuses. It sees one network in its life.
class Engine {
 public:
  virtual ~Engine() = default;

  /// Comes before the blocks of a bundle.
  virtual void plan(std::span<const Recorder> /*cells*/, Width) {}
  /// Takes one cell after another: starts its recorder, and hands it the lanes in their order.
  virtual void run(std::span<Recorder> cells, Lanes lanes, Width width) = 0;
};

template <class Kind>
std::unique_ptr<Engine> make_engine(const SimulatorOptions& options) {
  return std::make_unique<Kind>(options);
}

struct EngineEntry {
  Cost (&cost)(const Ensemble&);
  std::unique_ptr<Engine> (&make)(const SimulatorOptions&);
};

/// Each is in the file of its name.
extern const EngineEntry listed_engine, complete_engine, thresholds_engine, direct_engine;

}  // namespace bassir
