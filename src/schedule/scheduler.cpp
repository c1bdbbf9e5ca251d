#include "schedule/scheduler.hpp"

#include "base/stop.hpp"
#include "schedule/seeds.hpp"

namespace bassir {

void Scheduler::supply() {
  if (!request_) request_ = team_.request();
  if (!request_) return;
  const Lease lease = ledger_.lease(threads_, request_->least_blocks);
  if (lease.empty()) return;
  team_.add(lease);
  request_.reset();
}

void Scheduler::collect(double seconds) {
  team_.wait(seconds);
  for (Contribution& finished : team_.collect()) ledger_.record(std::move(finished));
}

LocalRun::LocalRun(const Experiment& experiment, std::uint32_t threads, double result_bytes)
    : experiment_(experiment),
      demand_(experiment, result_bytes),
      allocation_{{{demand_.useful_threads(threads)}}, {}} {
  const Machine machine = inspect_machine();
  share_memory({&machine, 1}, demand_, allocation_);
}

std::vector<std::string> LocalRun::finish(WorkDone& work, const std::atomic<bool>* stop,
                                          Progress&& progress) const {
  constexpr double seconds_between_looks = 0.02;
  Ledger ledger(work, demand_.guessed_seconds(), allocation_.allotments, demand_.bundles());
  std::vector<std::string> warnings;
  std::vector<Ensemble> seeded;  // a copy, if the ensembles need their nodes
  if (search_bytes(experiment_.ensembles, 1) > 0) seeded = experiment_.ensembles;
  const auto keep = [&](const std::string& warning) {
    if (!warning.empty()) warnings.push_back(warning);
  };
  supply_best_nodes(seeded, work, allocation_.allotments.front(), progress,
                    {[&] { throw_if_stopped(stop); }, keep});
  Scheduler scheduler(seeded.empty() ? experiment_.ensembles : seeded, ledger,
                      allocation_.allotments.front());
  while (!ledger.complete()) {
    throw_if_stopped(stop);
    scheduler.supply();
    scheduler.collect(seconds_between_looks);
    scheduler.team().rethrow_any_error();
    progress.update(ledger);
  }
  return warnings;
}

}  // namespace bassir
