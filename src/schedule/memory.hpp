#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "engine/simulator.hpp"
#include "experiment/experiment.hpp"
#include "host/cores.hpp"
#include "host/machine.hpp"
#include "schedule/work.hpp"

namespace bassir {

/// The memory that an experiment takes, beyond what a process has at its start.
class Demand {
 public:
  /// `result_bytes` is what rank 0 needs for a result that stays in memory. Where the
  /// ensembles are a sample, each stands for `copies` cells.
  explicit Demand(const Experiment& experiment, double result_bytes = 0, double copies = 1);

  /// Of each cell.
  const std::vector<Cost>& costs() const { return costs_; }

  /// What a block of each cell is thought to take.
  std::vector<double> guessed_seconds() const;

  /// The cells that may run together: their families, cut so that the tallies stay few.
  const std::vector<Bundle>& bundles() const { return bundles_; }

  /// All that a rank holds but its simulators.
  double rank_bytes(std::uint32_t threads) const;
  /// What rank 0 holds besides: every tally, and the file while it is written.
  double root_bytes() const { return root_bytes_; }
  /// Each simulator, if every cell is to run the fast way.
  double fast_bytes() const { return fast_bytes_; }
  /// Each simulator, if cells are also to share their draws.
  double sharing_bytes() const { return sharing_bytes_; }
  /// Each simulator, if every cell is to run at all.
  double least_bytes() const { return least_bytes_; }
  /// Those of `threads` that can have work at one time.
  std::uint32_t useful_threads(std::uint32_t threads) const {
    return static_cast<std::uint32_t>(std::min<std::uint64_t>(threads, blocks_));
  }

 private:
  std::vector<Cost> costs_;
  std::vector<Bundle> bundles_;
  std::size_t largest_bundle_ = 1;
  std::vector<double> graph_bytes_;  ///< of each graph that threads share, largest first
  double ensemble_bytes_ = 0;
  double largest_tally_bytes_ = 0;
  double root_bytes_ = 0;
  double fast_bytes_ = 0;
  double sharing_bytes_ = 0;
  double least_bytes_ = 0;
  std::uint64_t blocks_ = 0;
};

/// Gives each simulator its part of the memory, and takes threads away where that is faster or the
/// only way to fit. Throws `InputError`, with the amount needed, if even one thread does not fit.
void share_memory(std::span<const Machine> machines, const Demand& demand, Allocation& allocation);

}  // namespace bassir
