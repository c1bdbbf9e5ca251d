#pragma once

#include <atomic>
#include <span>
#include <vector>

#include "engine/clocks.hpp"
#include "stats/tally.hpp"

namespace bassir {

/// Notes in a block's counts which nodes have adopted by each of the cell's node times.
class NodeCounter {
 public:
  /// `times` are the latest adoption times that count at each.
  NodeCounter(const Ensemble& ensemble, std::vector<float> times, BlockCounts& counts,
              InstructionSet set, const std::atomic<bool>* stop);

  static std::uint64_t bytes_for(const Cell& cell);

  /// They end with an infinity.
  const std::vector<float>& times() const { return times_; }

  void start();

  /// From the nodes' T, for `width` lanes from `lane` on. The complete network has no `topology`.
  void note_times(const ClockArrays& clocks, std::uint32_t lane, std::uint32_t width,
                  const Topology* topology);
  void note_adopters(std::size_t time, std::uint32_t lane, std::span<const std::uint32_t> nodes);
  /// For an engine that knows only their number, since all nodes but the hubs that were seeded are
  /// alike. It takes a run of nodes from a random start, which gives each its exact chance.
  void note_count(std::size_t time, std::uint32_t lane, std::uint32_t adopted);

 private:
  void note_run(std::size_t time, std::uint32_t lane, std::size_t first, std::size_t end);

  const Ensemble& ensemble_;
  std::vector<float> times_;
  BlockCounts& counts_;
  const std::atomic<bool>* stop_;
  void (*note_block_)(const float* T, std::span<const std::uint32_t> numbers,
                      std::span<const float> times, LaneBits* out);
};

}  // namespace bassir
