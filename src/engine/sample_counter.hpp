#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "engine/clocks.hpp"
#include "engine/node_counter.hpp"
#include "random/instruction_set.hpp"
#include "stats/tally.hpp"

namespace bassir {

/// Some replicas of one block.
struct Lanes {
  std::uint64_t block = 0;
  std::uint32_t first = 0;
  std::uint32_t end = 0;

  std::uint32_t replica(std::uint32_t lane) const {
    return static_cast<std::uint32_t>(block * block_size + lane);
  }
};

/// Counts a cell's replicas at the sample times, and adds them to its tally. It adds whenever they
/// took some milliseconds, so that a stop never costs more than the replica under way.
class SampleCounter {
 public:
  /// Evenly spaced times, where a multiplication finds the sample.
  struct Spacing {
    float start = 0;
    float per_time = 0;  ///< 0 if they are not evenly spaced
    float samples = 0;
  };

  /// Counters may share `counts`, since each finishes its lanes before the next starts.
  /// `on_progress` is called after each addition, unless it is empty.
  SampleCounter(const Ensemble& ensemble, Tally& tally, BlockCounts& counts, InstructionSet set,
                const std::atomic<bool>* stop, const std::function<void()>& on_progress);

  const Ensemble& ensemble() const { return ensemble_; }
  const std::vector<float>& times() const { return times_; }

  /// Just past the last time. Nothing from here on matters.
  float horizon() const { return horizon_; }

  void start(Lanes lanes);

  /// Takes the nodes' times of adoption and spells of contagion, for `width` lanes from `lane` on.
  void count(const ClockArrays& clocks, std::uint32_t lane, std::uint32_t width,
             const Topology* topology = nullptr);

  /// An engine that has no such times sets its lanes here, and then says up to which it has.
  BlockCounts& counts() { return counts_; }
  NodeCounter& nodes() { return nodes_; }
  void finish_up_to(std::uint32_t lane);

 private:
  std::uint32_t search(float time) const;

  const Ensemble& ensemble_;
  Tally& tally_;
  const std::function<void()>& on_progress_;
  std::uint64_t lanes_at_once_;
  std::uint32_t end_lane_ = 0;
  BlockCounts& counts_;

  std::vector<float> times_;  ///< ends with an infinity that stands for "never"
  float horizon_;
  const std::atomic<bool>* stop_;
  Spacing spacing_;
  NodeCounter nodes_;
  void (*note_evenly_)(Spacing, const float* T, const float* D, std::size_t values,
                       std::uint32_t width, std::uint32_t* adopted, std::uint32_t* recovered);

  /// For uneven times: where to start looking, by a time's leading bits.
  std::vector<std::uint32_t> hints_;
  std::uint32_t earliest_bits_ = 0;
  std::uint32_t shift_ = 0;
};

}  // namespace bassir
