#pragma once

#include <array>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "engine/topology.hpp"
#include "random/random_integers.hpp"
#include "random/variates.hpp"

// A backward sample is one outcome of the model, seen from one node: the nodes whose seeding would
// make it adopt by the deadline. It is empty if advertising does that anyway. So the gain of a set
// is M times the chance that it meets the sample of a random node.

namespace bassir {

/// What all backward samples of a cell have in common. Threads may share it.
struct BackwardModel {
  /// Both must outlive it. The complete network has no topology.
  BackwardModel(const Ensemble& ensemble, const Topology* topology, InstructionSet set,
                const std::atomic<bool>* stop);

  /// The integral of the factor on p, up to the last time that leaves that much of `reach`.
  double exposure(float left) const;

  const Cell& cell;
  std::uint64_t seed;
  Variates variates;
  const std::atomic<bool>* stop;
  const OutArcs* in_arcs = nullptr;
  const float* weights = nullptr;
  /// The longest path that arrives by the deadline. A campaign on q only changes its clock.
  float reach;

  /// Its rates, before the factors that are drawn for each sample. q is for a link of weight 1.
  struct Node {
    float p, q, r;
    float heaviest = 1;  ///< of the links into it
  };
  std::vector<Node> nodes;
  bool draws_segments;
  std::array<bool, 3> draws_factor;  ///< of p, q and r
};

/// One thread's means of drawing them.
class BackwardSampler {
 public:
  static constexpr std::size_t bytes_per_node = 32;
  static constexpr std::uint32_t streams = 1U << 16U;

  explicit BackwardSampler(const BackwardModel& model);

  /// The samples that follow depend only on this number, and on their nodes.
  void start(std::uint32_t stream);
  std::uint32_t random_node() { return choices_.below(model_.cell.M); }
  /// It lasts until the next call.
  std::span<const std::uint32_t> sample(std::uint32_t node);

  /// Since `start`, in about nanoseconds. It is the same on any machine.
  std::uint64_t work() const { return work_; }

 private:
  /// Variates of one law, one at a time.
  class Feed {
   public:
    using Draw = std::function<void(const Stream& stream, Items items, float* out)>;
    Feed(std::uint64_t seed, Purpose purpose, Draw draw)
        : stream_{seed, purpose}, draw_(std::move(draw)) {}

    void start(std::uint32_t stream);
    float next() {
      if (used_ == at_once) refill();
      return values_[used_++];
    }

   private:
    static constexpr std::uint32_t at_once = 256;
    void refill();

    alignas(64) std::array<float, at_once + overrun> values_ = {};
    Stream stream_;
    Draw draw_;
    std::uint32_t first_ = 0, used_ = at_once;
  };

  /// What this sample knows of a node.
  struct Seen {
    std::uint32_t sample = 0;
    float D = 0;
    float left = 0;  ///< of the reach, on its shortest path so far
    std::uint32_t segment = 0;
  };

  static Feed factors(const BackwardModel& model, Purpose purpose, bool is_opposed = false);
  Seen& see(std::uint32_t node);
  std::uint32_t draw_segment();
  void follow_arcs(std::uint32_t node, float left, float q);
  void try_arc(std::uint32_t source, float W, float left);

  Feed clocks_, spells_, p_factors_, q_factors_, r_factors_;
  const BackwardModel& model_;
  RandomIntegers choices_;
  std::vector<Seen> seen_;
  std::vector<std::uint32_t> places_;  ///< that each segment has left
  std::vector<std::uint64_t> queue_;   ///< a heap, by what is left and then by node
  std::vector<std::uint32_t> found_;
  std::uint64_t work_ = 0;
  std::uint32_t sample_ = 0, nodes_seen_ = 0;
};

}  // namespace bassir
