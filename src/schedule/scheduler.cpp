#include "schedule/scheduler.hpp"

#include "base/stop.hpp"
#include "schedule/memory.hpp"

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

void finish_here(const Experiment& experiment, WorkDone& work, std::uint32_t threads,
                 const std::atomic<bool>* stop) {
  constexpr double seconds_between_looks = 0.02;
  const Machine machine = inspect_machine();
  const Demand demand(experiment);
  Allocation allocation = {{{demand.useful_threads(threads)}}, {}};
  share_memory({&machine, 1}, demand, allocation);
  Ledger ledger(work, demand.guessed_seconds(), allocation.allotments, demand.bundles());
  Scheduler scheduler(experiment.ensembles, ledger, allocation.allotments.front());
  while (!ledger.complete()) {
    throw_if_stopped(stop);
    scheduler.supply();
    scheduler.collect(seconds_between_looks);
    scheduler.team().rethrow_any_error();
  }
}

}  // namespace bassir
