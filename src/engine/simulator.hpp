#pragma once

#include <functional>

#include "engine/engine.hpp"

namespace bassir {

Cost cost_of(const Ensemble& ensemble);

/// The positions of the cells, in bundles that gain from running together, each in its best order.
std::vector<std::vector<std::size_t>> bundles_of(std::span<const Ensemble> ensembles);

/// A cell, and where its replicas are summed.
struct Target {
  const Ensemble& ensemble;
  Tally& tally;
};

/// One thread's engine, whose memory is reused from call to call.
class Simulator {
 public:
  explicit Simulator(SimulatorOptions options = {}) : options_(std::move(options)) {}

  /// Adds replicas [first, end) to the tallies of cells that share their network and a `Method`.
  /// Whole blocks are the most efficient. A cell's numbers depend on neither the ranges, nor the
  /// options, nor the other cells.
  ///
  /// They come in order: a block at a time, or fewer where single replicas take long. After each
  /// addition it calls `on_progress`, which may take the sums out of the tallies.
  void run(std::span<const Target> cells, std::uint64_t first, std::uint64_t end,
           const std::function<void()>& on_progress = {});

  void run(const Ensemble& ensemble, std::uint64_t first, std::uint64_t end, Tally& tally,
           const std::function<void()>& on_progress = {}) {
    run(std::array{Target{ensemble, tally}}, first, end, on_progress);
  }

 private:
  SimulatorOptions options_;
  std::unique_ptr<Engine> engine_;
  Method method_ = Method::listed;  ///< of the engine
  Ensemble network_;                ///< any on the engine's network
  Desk desk_;
};

}  // namespace bassir
