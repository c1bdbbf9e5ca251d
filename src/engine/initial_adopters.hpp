#pragma once

#include <atomic>
#include <optional>
#include <tuple>
#include <vector>

#include "engine/topology.hpp"
#include "random/stream.hpp"

namespace bassir {

/// Chooses the initial adopters on one network. Those of a smaller number are always among those
/// of a larger, so that cells which differ in it are paired.
class InitialAdopters {
 public:
  explicit InitialAdopters(const std::atomic<bool>* stop) : stop_(stop) {}

  /// For each node, the lanes of the block in which it is one; null if the cell has none. It lasts
  /// until the next call. The complete network has no `topology`.
  const LaneBits* of(const Ensemble& ensemble, std::uint64_t block,
                     const Topology* topology = nullptr);

  /// The nodes that are one in some lane of the last call. Only of a cell that `has_few`.
  const std::vector<std::uint32_t>& listed() const { return listed_; }
  static bool has_few(const Cell& cell) { return cell.initial <= 1 + cell.M / (4 * block_size); }

 private:
  void choose_at_random(const Ensemble& ensemble, std::uint64_t block);
  void take_listed(const Ensemble& ensemble, const Topology* topology);

  const std::atomic<bool>* stop_;
  std::vector<LaneBits> lanes_;
  std::vector<std::uint32_t> listed_;
  bool is_listed_ = false;
  std::optional<std::tuple<std::uint32_t, Seeding, std::uint64_t, std::vector<std::uint32_t>>>
      chosen_for_;
};

/// Beside what any engine takes.
std::uint64_t bytes_for_initial(const Cell& cell);

inline bool is_initial(const LaneBits* initial, std::size_t node, std::uint32_t replica) {
  return initial != nullptr && (initial[node] >> replica % block_size & 1U) != 0;
}

/// Sets X to 0 for the initial adopters. X is as [node][lane], for `width` lanes from `replica` on.
void start_initial(const LaneBits* initial, Items nodes, std::uint32_t replica, std::uint32_t width,
                   float* X);

}  // namespace bassir
