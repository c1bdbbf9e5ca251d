#pragma once

#include "schedule/ledger.hpp"
#include "schedule/team.hpp"

namespace bassir {

/// Keeps this process's threads supplied from a ledger. Other ranks may draw on the same ledger.
class Scheduler {
 public:
  Scheduler(std::span<const Ensemble> ensembles, Ledger& ledger, Allotment allotment)
      : ledger_(ledger), team_(ensembles, allotment), threads_(allotment.threads) {}

  /// Gives the threads more work, if they have asked and there is some.
  void supply();
  /// Sleeps until the threads have news or the time has passed, and records what they finished.
  void collect(double seconds);

  Team& team() { return team_; }

 private:
  Ledger& ledger_;
  Team team_;
  std::uint32_t threads_;
  std::optional<Request> request_ = Request{threads_};
};

/// Does all that is left of `work` in this process, on as many of `threads` as fit in memory.
/// Throws `InputError` if not even one does, and `Stopped` soon after `stop` is set.
void finish_here(const Experiment& experiment, WorkDone& work, std::uint32_t threads,
                 const std::atomic<bool>* stop);

}  // namespace bassir
