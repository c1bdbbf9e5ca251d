#pragma once

#include <cstdint>

#include "engine/clocks.hpp"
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

/// Under stratified sampling only one lane of an edge has a variate below 1/16. Where nodes have so
/// many links that no larger one can fire, that lane alone need be tested.
struct NarrowReach {
  static constexpr std::uint16_t wide = 0xFFFF;

  /// The upper halves of the limits, or `wide` in all lanes of a node to which that does not apply.
  const std::uint16_t* spells = nullptr;
  const std::uint32_t* limits = nullptr;
  float least_wait = 0;  ///< of all nodes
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
  /// The same for one cell, where many arcs pass. It relaxes them in the cell's `clocks` at once,
  /// and lowers the limits along with T, so that fewer pass later. It writes W in place of E.
  std::uint32_t (*relax)(const Graph& graph, Reach reach, Items edges, const std::uint32_t* words,
                         LaneArcs out, const ClockArrays& clocks, float q);
  /// `sift` from the words of the first lane, for edges without weights.
  std::uint32_t (*sift_narrow)(const Graph& graph, NarrowReach reach, Items edges,
                               const std::uint32_t* words, LaneArcs out);
};

}  // namespace bassir
