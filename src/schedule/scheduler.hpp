#pragma once

#include "schedule/ledger.hpp"
#include "schedule/memory.hpp"
#include "schedule/progress.hpp"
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

/// An experiment in this process alone.
class LocalRun {
 public:
  /// Takes as many of `threads` as fit in memory, beside the bytes that the caller will need for
  /// the result. Throws `InputError` if not even one does.
  LocalRun(const Experiment& experiment, std::uint32_t threads, double result_bytes = 0);

  const std::vector<std::string>& warnings() const { return allocation_.warnings; }

  /// Does all that is left of `work`. Throws `Stopped` soon after `stop` is set.
  /// Returns any further warnings.
  std::vector<std::string> finish(WorkDone& work, const std::atomic<bool>* stop,
                                  Progress&& progress = {}) const;

 private:
  const Experiment& experiment_;
  Demand demand_;
  Allocation allocation_;
};

}  // namespace bassir
