#pragma once

#include <atomic>
#include <cstdint>

#include "engine/buffer.hpp"
#include "engine/rate_source.hpp"
#include "engine/topology.hpp"

namespace bassir {

/// The clocks of one replica or a block, each array as [node or edge][lane].
///
/// Along edge e, node i wins j over after W = E[e] wait[j], if that is less than D[i]. One variate
/// serves both directions of an undirected edge, since only the end that adopts first can use it.
struct ClockArrays {
  float* T = nullptr;     ///< starts as X_j, cut off at the horizon, and ends as the adoption time
  float* D = nullptr;     ///< how long the node stays contagious
  float* E = nullptr;     ///< exponential, with the edge's weight as its rate
  float* V = nullptr;     ///< like E, for the recoveries that r_nl adds; else null
  float* wait = nullptr;  ///< k_j / q_j
  std::uint32_t width = 1;
  bool wait_has_lanes = false;  ///< false where all replicas share q_j
};

/// Draws the clocks. Every engine on a listed graph takes them from here, and so gets the same.
class Clocks {
 public:
  /// For `fine`, see `Stream`.
  Clocks(const Ensemble& ensemble, InstructionSet set, float horizon, bool fine = false);

  /// The floats of storage for `width` lanes.
  static std::uint64_t size_for(const Ensemble& ensemble, std::uint32_t width);

  /// Turns to `width` replicas from `replica` on, with nothing drawn yet.
  void start(const Topology& topology, std::uint32_t replica, std::uint32_t width,
             Buffer<float>& storage);

  /// Goes on drawing until it has at least these many nodes and edges.
  void draw_up_to(std::uint32_t nodes, std::uint32_t edges, const std::atomic<bool>* stop);

  const ClockArrays& arrays() const { return arrays_; }
  float horizon() const { return horizon_; }

 private:
  Stream stream_for(Purpose purpose) const;
  void draw_nodes(Items nodes);
  void draw_edges(Items edges);
  void draw_waits(Items nodes);

  Variates variates_;
  RateSource p_;
  RateSource q_;
  RateSource r_;
  std::uint64_t seed_;
  bool nonlinear_;
  bool fine_;
  float horizon_;

  const Topology* topology_ = nullptr;
  std::uint32_t replica_ = 0;
  std::uint32_t nodes_drawn_ = 0;
  std::uint32_t edges_drawn_ = 0;
  ClockArrays arrays_;
};

}  // namespace bassir
