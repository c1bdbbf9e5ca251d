#pragma once

#include <atomic>
#include <cstdint>
#include <vector>

#include "engine/clocks.hpp"
#include "engine/relaxation.hpp"

namespace bassir {

/// The main solver: adoption times as shortest paths, for the 16 replicas of a block at once, or
/// for one where memory is short.
///
/// It sweeps the edges back and forth while many nodes change, then follows the few that still do.
/// The fixed point does not depend on the order, even in floating point.
class Sweeps {
 public:
  static constexpr std::uint64_t bytes_per_node = 5;
  static constexpr std::uint64_t paced_bytes_per_node = sizeof(float) * block_size;  ///< more

  Sweeps(InstructionSet set, const std::atomic<bool>* stop);

  /// Draws the started `clocks` and leaves the adoption times in T. Returns false, with T
  /// unfinished, once it has spent a good part of what the events would.
  bool solve(const Topology& topology, Clocks& clocks);

  /// The same for a whole block under a campaign on q. A node that adopts earlier may then pass the
  /// product on later, but not within one period. So it solves one period after another.
  bool solve(const Topology& topology, Clocks& clocks, std::span<const Pace<float>> paces);

 private:
  /// Nodes [first_node, end_node) with the edges whose larger end is among them.
  struct Region {
    std::uint32_t first_node = 0;
    std::uint32_t end_node = 0;
    std::uint32_t first_edge = 0;
    std::uint32_t end_edge = 0;
  };

  bool settle(const Topology& topology, Clocks& clocks, const ClockArrays& arrays);
  bool solve_by_tiles(const Topology& topology, Clocks& clocks, const ClockArrays& arrays);
  bool sweep_until_quiet(const Graph& graph, const ClockArrays& clocks, Region region);
  Worklist list_changed(const Graph& graph, Region region);
  bool relax_listed(const Topology& topology, const ClockArrays& clocks, Region region,
                    std::uint64_t most_arcs);

  Relaxation relaxation_;
  const std::atomic<bool>* stop_;
  InstructionSet set_;
  std::int64_t budget_ = 0;  ///< in edges swept
  std::vector<std::uint8_t> changed_;
  Buffer<std::uint32_t> ring_;
  Buffer<float> spent_;
};

}  // namespace bassir
