#include "host/deadline.hpp"

#include <algorithm>

#include "host/stop_signals.hpp"
#include "host/time_limit.hpp"

namespace bassir {
namespace {

/// The job script asks for its signal a minute before the end, and Slurm may send it a minute
/// early.
constexpr double earliest_warning = 130;

}  // namespace

Deadline::Deadline(std::optional<double> walltime_end) : time_(walltime_end.value_or(unlimited)) {
  const std::optional<SlurmTime> slurm = slurm_time();
  // An end that is long past belongs to a job that this shell has outlived.
  if (!slurm || slurm->left <= -60) return;
  // A job may have spent much of its time on other commands.
  const bool is_whole = slurm->spent <= slurm->left;
  const double end = now() + slurm->left;
  if (is_whole) warned_from_ = end - earliest_warning;
  // The job script needs a moment too, and the nodes' clocks may differ.
  const double time = end - std::min(std::clamp(slurm->left / 10, 5.0, 60.0), slurm->left / 2);
  if (time >= time_) return;
  time_ = time;
  name_ = "the Slurm job's time limit";
  is_whole_ = is_whole;
}

std::string Deadline::stop_cause(double last_moment) const {
  const std::string signal = stop_signal();
  return signal.empty() && now() >= last_moment ? name_ : signal;
}

bool Deadline::was_whole_limit(const std::string& cause) const {
  return cause == name_ ? is_whole_ : cause == "SIGUSR1" && now() >= warned_from_;
}

}  // namespace bassir
