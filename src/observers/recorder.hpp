#pragma once

#include <functional>

#include "observers/observer.hpp"
#include "observers/sample_counter.hpp"

namespace bassir {

/// What one thread's recorders share, since each finishes its lanes before the next starts.
struct Desk {
  BlockCounts counts;
  std::vector<std::uint32_t> tables;  ///< for the `SampleCounter`
  std::array<std::unique_ptr<Observer>, observers.size()> at_hand;
};

/// Stands between an engine and the observers of one cell. It has them add to the tally whenever
/// the replicas took some milliseconds, so that a stop never costs more than the one under way.
class Recorder {
 public:
  /// A time at which an observer wants a snapshot.
  struct Halt {
    double time = 0;
    float cut = 0;  ///< see `SampleCounter::cut_at`
    Observer* observer = nullptr;
    std::size_t number = 0;  ///< among that observer's times
  };

  /// `on_progress` is called after each addition, unless it is empty.
  Recorder(const Ensemble& ensemble, Tally& tally, Desk& desk, InstructionSet set,
           const std::atomic<bool>* stop, const std::function<void()>& on_progress);

  /// What the cell's observers take in one thread.
  static std::uint64_t bytes_for(const Cell& cell);

  const Ensemble& ensemble() const { return ensemble_; }
  const SampleCounter& samples() const { return samples_; }

  /// Returns the lane to begin with, which is earlier if an observer needs the whole block.
  std::uint32_t start(Lanes lanes, bool connected = true);
  /// In the order of their lanes.
  void record(const Outcome& outcome);

  // An engine without outcomes sets its lanes of the counts, gives a snapshot at each halt, and
  // then says up to which lane it has.
  BlockCounts& counts() { return counts_; }
  /// In order of time. The last is at infinity, and has no observer.
  const std::vector<Halt>& halts() const { return halts_; }
  void finish_up_to(std::uint32_t lane);

 private:
  struct Active {
    Observer& observer;
    std::vector<float> cuts = {};
  };

  const Ensemble& ensemble_;
  Tally& tally_;
  BlockCounts& counts_;
  std::vector<std::uint32_t>& tables_;
  const std::function<void()>& on_progress_;
  Scene scene_;
  SampleCounter samples_;
  std::vector<Active> active_;
  std::vector<Halt> halts_;
  std::uint64_t lanes_at_once_;
  std::uint32_t end_lane_ = 0;
  bool needs_whole_blocks_ = false;
};

}  // namespace bassir
