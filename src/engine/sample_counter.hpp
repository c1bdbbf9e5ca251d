#pragma once

#include <cstdint>
#include <vector>

#include "engine/clocks.hpp"
#include "random/instruction_set.hpp"
#include "stats/tally.hpp"

namespace bassir {

/// For an engine that takes one replica at a time: lowers `end_lane` to what takes some
/// milliseconds, or to one replica. So a stop never costs more than the replica under way.
void leave_long_work(const Ensemble& ensemble, BlockCounts& counts);

/// Turns the nodes' adoption and recovery times into counts at the sample times.
class SampleCounter {
 public:
  /// Evenly spaced times, where a multiplication finds the sample.
  struct Spacing {
    float start = 0;
    float per_time = 0;  ///< 0 if they are not evenly spaced
    float samples = 0;
  };

  SampleCounter(const std::vector<double>& times, InstructionSet set,
                const std::atomic<bool>* stop);

  const std::vector<float>& times() const { return times_; }

  /// Just past the last sample. Nothing from here on matters.
  float horizon() const { return horizon_; }

  /// Sets all counts to zero.
  void clear(BlockCounts& counts) const;

  /// Notes each node's events under the first sample that sees them, for the `width` lanes from
  /// `lane` on.
  void note(const ClockArrays& clocks, std::uint32_t M, std::uint32_t lane, std::uint32_t width,
            bool recovers, BlockCounts& counts) const;

  /// Turns the noted events into running totals.
  void accumulate(BlockCounts& counts) const;

 private:
  std::uint32_t search(float time) const;

  std::vector<float> times_;  ///< ends with an infinity that stands for "never"
  float horizon_;
  const std::atomic<bool>* stop_;
  Spacing spacing_;
  void (*note_evenly_)(Spacing, const float* T, const float* D, std::size_t values,
                       std::uint32_t width, std::uint32_t* adopted, std::uint32_t* recovered);

  /// For uneven times: where to start looking, by a time's leading bits.
  std::vector<std::uint32_t> hints_;
  std::uint32_t earliest_bits_ = 0;
  std::uint32_t shift_ = 0;
};

}  // namespace bassir
