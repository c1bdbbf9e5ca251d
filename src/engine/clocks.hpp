#pragma once

#include <atomic>
#include <cstdint>

#include "engine/buffer.hpp"
#include "engine/pace.hpp"
#include "engine/rate_source.hpp"
#include "engine/topology.hpp"
#include "observers/outcome.hpp"

namespace bassir {

/// The clocks of one replica or a block, each array as [node or edge][lane].
///
/// Along edge e, node i wins j over after W = E[e] wait[j], if that is less than D[i]. One variate
/// serves both directions of an undirected edge, since only the end that adopts first can use it.
struct ClockArrays {
  float* T = nullptr;     ///< starts as X_j, cut off at the horizon, and ends as the adoption time
  float* X = nullptr;     ///< a copy of that start, if the cell counts causes; else null
  float* D = nullptr;     ///< how long the node stays contagious
  float* E = nullptr;     ///< exponential, with the edge's weight as its rate
  float* V = nullptr;     ///< like E, for the recoveries that r_nl adds; else null
  float* wait = nullptr;  ///< k_j / q_j
  std::uint32_t width = 1;
  bool recovers = true;         ///< else every D is infinite
  bool wait_has_lanes = false;  ///< false where all replicas share q_j

  // Only while the sweeps solve one period of a campaign on q.
  float* spent = nullptr;  ///< how far the clocks W of the node's arcs ran in earlier periods
  Pace<float> pace = {};
};

/// How to draw one cell's clocks.
struct Drawing {
  std::uint32_t replica = 0;  ///< the first
  std::uint32_t width = 1;
  bool with_edges = true;
  SharedDraws* shared = nullptr;           ///< only for a whole block
  const LaneBits* initial = nullptr;       ///< see `InitialAdopters`
  const std::uint8_t* segments = nullptr;  ///< see `SegmentMap`
  /// The storage holds the solved block of a cell that this one `follows` (see plan.hpp). Its T is
  /// then a nearer start than X, and leads to the same bits.
  bool goes_on = false;
};

/// Draws the clocks. Every solver takes them from here, and so gets the same.
class Clocks {
 public:
  /// For `fine`, see `Stream`.
  Clocks(const Ensemble& ensemble, InstructionSet set, float horizon, bool fine = false);

  /// The floats of storage for `width` lanes.
  static std::uint64_t size_for(const Ensemble& ensemble, std::uint32_t width,
                                bool with_edges = true);

  /// Turns to other replicas, with nothing drawn yet.
  void start(const Topology& topology, const Drawing& drawing, Buffer<float>& storage);

  /// Goes on drawing until it has at least these many nodes and edges.
  void draw_up_to(std::uint32_t nodes, std::uint32_t edges, const std::atomic<bool>* stop);

  /// In place of `start`, for a block of which only some picked clocks are wanted.
  void turn_to(const Topology& topology, const Drawing& drawing);
  // Each writes a `Chunk` at most.
  void draw_spells(Items nodes, float* D) const;
  void draw_waits(Items nodes, float* wait) const;
  void draw_along(Items edges, Purpose purpose, float* out) const;

  const ClockArrays& arrays() const { return arrays_; }
  /// Once a solver has finished with the arrays.
  Outcome outcome() const;
  float horizon() const { return horizon_; }
  Stream stream_for(Purpose purpose) const;

 private:
  void draw_nodes(Items nodes);
  void draw_edges(Items edges);

  Variates variates_;
  RateSource p_;
  RateSource q_;
  RateSource r_;
  Seed seed_;
  bool nonlinear_;
  bool keeps_X_;
  bool fine_;
  bool stratified_;
  float horizon_;

  const Topology* topology_ = nullptr;
  Drawing drawing_;
  std::uint32_t nodes_drawn_ = 0;
  std::uint32_t edges_drawn_ = 0;
  ClockArrays arrays_;
};

}  // namespace bassir
