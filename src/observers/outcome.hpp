#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "model/cell.hpp"

// What engines say of replicas, and observers read.

namespace bassir {

/// Some replicas of one block.
struct Lanes {
  std::uint64_t block = 0;
  std::uint32_t first = 0;
  std::uint32_t end = block_size;

  std::uint32_t replica(std::uint32_t lane) const {
    return static_cast<std::uint32_t>(block * block_size + lane);
  }
};

/// A node that a small outbreak reached, with its times as in `Outcome`.
struct Reached {
  std::uint32_t node = 0;
  std::uint32_t lane = 0;
  float T = 0;
  float D = 0;
};

/// What became of each node, in `width` lanes from `lane` on. The arrays are as [node][lane].
struct Outcome {
  const float* T = nullptr;  ///< when it adopted; past the cell's last time if it did not
  const float* D = nullptr;  ///< how long it then stayed contagious
  std::uint32_t lane = 0;
  std::uint32_t width = 1;
  /// Equal to T exactly where advertising won the node over, or it was an initial adopter. Null
  /// unless the cell counts causes, and in a short list, which has no advertising.
  const float* X = nullptr;
  /// As [node][lane of the block], whatever the width. Null if the cell has no segments.
  const std::uint8_t* segments = nullptr;
  /// The number by which users know each node, if an observer `names_nodes` and they differ.
  const std::uint32_t* numbers = nullptr;
  /// Where T is null, a whole block as a short list. No other node adopted.
  std::span<const Reached> reached = {};

  /// Calls `visit` with a `Reached` for each node and lane that may have adopted, in either form.
  template <class Visit>
  void each(std::uint32_t M, const Visit& visit) const {
    for (const Reached& one : reached) visit(one);
    for (std::uint32_t node = 0; node < M && T != nullptr; ++node) {
      for (std::size_t n = 0, at = std::size_t{node} * width; n < width; ++n, ++at)
        visit(Reached{node, static_cast<std::uint32_t>(lane + n), T[at], D[at]});
    }
  }
};

/// One replica at one moment, from an engine that keeps no times: the complete network's chains.
struct Snapshot {
  std::uint32_t lane = 0;
  std::uint32_t adopted = 0;
  /// Absent where the engine only counts, since the nodes are alike.
  std::optional<std::span<const std::uint32_t>> adopters = {};
};

/// The nodes that have adopted, and of those recovered, as [sample][lane]. Every engine gives
/// these, or an outcome from which they are counted. Other lanes hold nothing of meaning.
struct BlockCounts {
  Lanes lanes;
  bool connected = true;  ///< of the network that the block ran on
  std::vector<std::uint32_t> adopted;
  std::vector<std::uint32_t> recovered;
  // These are empty unless the cell has causes, or segments.
  std::vector<std::uint32_t> advertised;
  std::vector<std::uint32_t> by_segment;  ///< the adopted, as [segment][sample][lane]
};

}  // namespace bassir
