#pragma once

#include <cstdint>

#include "network/graph.hpp"
#include "random/instruction_set.hpp"
#include "random/stream.hpp"

namespace bassir {

/// What a node could do in the most favourable of some cells, in units of time of 1 / q.
struct Reach {
  /// As [node][lane]: the longest D in the upper half, and the latest X in the lower. Each is the
  /// leading bits of a float, rounded up.
  std::uint32_t* limits = nullptr;
  float* least_wait = nullptr;  ///< by node
};

/// Arcs in single lanes, as a column for each member. A slot is 16 times the node, plus the lane.
struct LaneArcs {
  std::uint32_t* from = nullptr;
  std::uint32_t* to = nullptr;
  float* E = nullptr;
};

/// So many edges are sifted at a time. Up to 32 times as many arcs may pass.
inline constexpr std::uint32_t sieve_edges = 128;

/// Kernels that find the few arcs that may fire, before any logarithm is taken.
struct Sieve {
  explicit Sieve(InstructionSet set);

  /// Raises `limits` to the D and X of `count` slots, which it multiplies by q.
  void (*widen)(const float* D, const float* X, float q, std::size_t count, std::uint32_t* limits);

  /// Writes the arcs along `edges` whose `words` might give a W below both limits, and returns how
  /// many. Their E is that of `ClockArrays`.
  std::uint32_t (*sift)(const Graph& graph, Reach reach, Items edges, const std::uint32_t* words,
                        LaneArcs out);
};

}  // namespace bassir
