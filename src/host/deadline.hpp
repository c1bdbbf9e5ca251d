#pragma once

#include <omp.h>

#include <future>
#include <optional>
#include <string>
#include <thread>

#include "host/clock.hpp"
#include "host/machine.hpp"

namespace bassir {

/// When the run must have ended, on the clock of `now`.
class Deadline {
 public:
  /// The earlier of --walltime's and the Slurm job's.
  explicit Deadline(std::optional<double> walltime_end);

  double time() const { return time_; }

  /// Why the run must stop, if it has to end its work by `last_moment`; empty if it need not.
  std::string stop_cause(double last_moment) const;

  /// Whether a run that has just stopped for `cause` had a whole time limit, so that the next one
  /// would get no further.
  bool was_whole_limit(const std::string& cause) const;

  double seconds_used() const { return now() - start_; }

 private:
  double start_ = now();
  double time_ = unlimited;
  std::string name_ = "--walltime";
  bool is_whole_ = true;
  double warned_from_ = unlimited;  ///< from here on, SIGUSR1 is Slurm's warning of the limit
};

/// A stop came before the simulation began.
struct EarlyStop {
  std::string cause;
};

/// Returns what `prepare` does, unless a stop comes and it does not end at once. Then this throws
/// `EarlyStop` and leaves it running, so it must own all that it uses and must write no file.
template <class Prepare>
auto unless_stopped(const Deadline& deadline, Prepare prepare) {
  std::packaged_task<decltype(prepare())()> task(
      [prepare = std::move(prepare), threads = omp_get_max_threads()]() mutable {
        omp_set_num_threads(threads);
        return prepare();
      });
  auto prepared = task.get_future();
  std::thread thread(std::move(task));
  const auto ends_within = [&](int milliseconds) {
    return prepared.wait_for(std::chrono::milliseconds(milliseconds)) == std::future_status::ready;
  };
  while (!ends_within(50)) {
    const std::string cause = deadline.stop_cause(deadline.time());
    if (cause.empty() || ends_within(200)) continue;
    thread.detach();
    throw EarlyStop{cause};
  }
  thread.join();
  return prepared.get();
}

}  // namespace bassir
