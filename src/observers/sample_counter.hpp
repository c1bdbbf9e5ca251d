#pragma once

#include <atomic>
#include <cstdint>
#include <vector>

#include "observers/outcome.hpp"
#include "random/instruction_set.hpp"

namespace bassir {

/// Counts the nodes of outcomes at a cell's sample times.
class SampleCounter {
 public:
  /// Evenly spaced times, where a multiplication finds the sample.
  struct Spacing {
    float start = 0;
    float per_time = 0;  ///< 0 if they are not evenly spaced
    float samples = 0;
  };

  /// Some values of an outcome, and where to note them. Adoptions go to a table for each segment
  /// and, within that, for word of mouth and then advertising.
  struct Notes {
    const float* T;
    const float* D;  ///< null if nobody recovers
    const float* X;
    const std::uint8_t* segments;
    std::uint32_t width;
    std::uint32_t cause_stride, segment_stride;
    std::uint32_t *adopted, *recovered;
  };

  SampleCounter(const Cell& cell, InstructionSet set, const std::atomic<bool>* stop);

  /// They end with an infinity that stands for "never".
  const std::vector<float>& times() const { return times_; }
  /// Just past the cell's last time. Nothing from here on matters.
  float horizon() const { return horizon_; }
  /// The latest T that counts at a time. One that is also a sample time must count the very same
  /// adoptions, however they round.
  float cut_at(double time) const;

  /// Sets all counts to zero, for a new block. `tables` is room for the next.
  void clear(BlockCounts& counts, std::vector<std::uint32_t>& tables) const;
  /// Each lane once.
  void count(const Outcome& outcome, BlockCounts& counts, std::vector<std::uint32_t>& tables) const;

 private:
  std::uint32_t search(float time) const;
  std::uint32_t sample_of(float time) const;
  void note(const Outcome& outcome, const Notes& notes) const;
  void add_tables(const Outcome& outcome, const std::uint32_t* table, BlockCounts& counts) const;

  const Cell& cell_;
  std::vector<float> times_;
  float horizon_;
  const std::atomic<bool>* stop_;
  Spacing spacing_;
  void (*note_evenly_)(Spacing, Notes, std::size_t first, std::size_t end);
  std::uint32_t causes_, segments_;  ///< that have tables of their own; 1 if they are not counted

  /// For uneven times: where to start looking, by a time's leading bits.
  std::vector<std::uint32_t> hints_;
  std::uint32_t earliest_bits_ = 0;
  std::uint32_t shift_ = 0;
};

}  // namespace bassir
