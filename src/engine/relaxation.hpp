#pragma once

#include <cstdint>

#include "engine/clocks.hpp"
#include "engine/topology.hpp"
#include "random/instruction_set.hpp"

namespace bassir {

/// Nodes whose adoption time fell in some lane, and whose arcs are yet to be relaxed.
struct Worklist {
  std::uint8_t* listed = nullptr;  ///< by node
  std::uint32_t* ring = nullptr;   ///< first in, first out
  std::uint32_t capacity = 0;      ///< more than there are nodes
  std::uint32_t head = 0;
  std::uint32_t tail = 0;

  bool empty() const { return head == tail; }
};

/// Kernels that lower T_j to T_i + W_ij in all lanes of the clocks.
struct Relaxation {
  explicit Relaxation(InstructionSet set);

  /// Relaxes edges [first, end). Unless `changed` is null, which is quicker, it flags there the
  /// nodes that it lowered and returns how many times it lowered one.
  std::uint64_t (*sweep)(const ClockArrays& clocks, const Graph& graph, std::uint32_t first,
                         std::uint32_t end, bool backward, std::uint8_t* changed);

  /// Works off the list along the edges below `edges`, until it is empty or about `most_arcs` are
  /// relaxed. Returns how many were.
  std::uint64_t (*relax_listed)(const ClockArrays& clocks, const OutArcs& out, std::uint32_t edges,
                                std::uint64_t most_arcs, Worklist& list);

  /// Adds the clocks' period to `spent`, for nodes [first, end) of a whole block.
  void (*end_period)(const ClockArrays& clocks, std::size_t first, std::size_t end);
};

}  // namespace bassir
