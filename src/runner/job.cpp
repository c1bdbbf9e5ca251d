#include "runner/job.hpp"

#include <fmt/core.h>
#include <omp.h>

#include <algorithm>

#include "base/error.hpp"
#include "results/read.hpp"
#include "results/writer.hpp"
#include "runner/clock.hpp"
#include "runner/coordinator.hpp"
#include "runner/follower.hpp"
#include "runner/memory.hpp"
#include "runner/resume.hpp"
#include "runner/stop_signals.hpp"
#include "runner/time_limit.hpp"
#include "runner/units.hpp"
#include "text/words.hpp"

namespace bassir {
namespace {

namespace fs = std::filesystem;

/// The other ranks wait for a briefing. If none is given, this tells them that there is no work.
class Audience {
 public:
  explicit Audience(World& world) : world_(world) {
    for (const std::string& bytes : world.gather(encode(greeting()))) {
      greetings_.push_back(decode<Greeting>(bytes));
    }
  }

  ~Audience() {
    if (briefed_) return;
    std::string nothing;
    world_.broadcast(nothing);
    world_.mark_settled();
  }

  /// Throws `InputError` if some rank cannot work.
  std::vector<Machine> machines() const {
    std::vector<Machine> machines;
    for (const auto& [build, machine, error] : greetings_) {
      const std::string rank = fmt::format("rank {} on {}", machines.size(), machine.host);
      if (!error.empty())
        throw InputError(machines.empty() ? error : fmt::format("{}: {}", rank, error));
      if (build != greetings_.front().build) {
        throw InputError(fmt::format("{} runs bassir {}, but rank 0 runs {}", rank, build,
                                     greetings_.front().build));
      }
      machines.push_back(machine);
    }
    return machines;
  }

  void brief(const Briefing& briefing) {
    std::string bytes = world_.size() > 1 ? encode(briefing) : "";
    briefed_ = true;
    world_.broadcast(bytes);
  }

 private:
  World& world_;
  std::vector<Greeting> greetings_;
  bool briefed_ = false;
};

Deadline deadline_of(const Job& job) {
  Deadline deadline{job.deadline.value_or(unlimited), "--walltime"};
  // An end that is long past belongs to a job that this shell has outlived.
  if (const std::optional<double> left = slurm_seconds_left(); left && *left > -60) {
    // The job script needs a moment too, and the nodes' clocks may differ.
    const double time = now() + *left - std::min(std::clamp(*left / 10, 5.0, 60.0), *left / 2);
    if (time < deadline.time) deadline = {time, "the Slurm job's time limit"};
  }
  return deadline;
}

/// Takes over the work in the job's file, if there is one. Returns whether that file is the
/// complete result of this very experiment.
bool resume(const Job& job, Result& result) {
  if (job.overwrite || !fs::exists(job.output)) return false;
  std::string context;
  try {
    Result earlier = read_result(job.output);
    context = fmt::format("cannot go on with {}: ", job.output.string());
    const bool is_final =
        earlier.complete() && earlier.settings == result.settings && earlier.cells == result.cells;
    adopt_earlier(result, std::move(earlier));
    return is_final;
  } catch (const InputError& error) {
    throw InputError(fmt::format(
        "{}{}\nThe file is as it was. Choose another with -o, or discard it with --overwrite.",
        context, error.what()));
  }
}

RunRecord run_record(const Layout& layout) {
  RunRecord record = new_run_record("run");
  record.libraries += ", " + World::library();
  record.ranks = static_cast<std::uint32_t>(layout.allotments.size());
  record.threads = layout.allotments.front().threads;
  return record;
}

std::string opening_line(const Job& job, const RunRecord& record, const Outlook& outlook) {
  return fmt::format(
      "{} {}: {}{}, on {} of {} with {}", outlook.done_replicas > 0 ? "resuming" : "starting",
      job.output.string(), counted(outlook.cells, "cell"),
      outlook.done_replicas > 0
          ? fmt::format(" with {} done", counted(outlook.done_replicas, "replica"))
          : "",
      counted(record.ranks, "rank"), counted(record.threads, "thread"), record.instruction_set);
}

std::string stopping_line(const Job& job, const std::string& cause, const Outlook& outlook) {
  return fmt::format("{}; {} holds {} of {} replicas. Run the same command{} to go on", cause,
                     job.output.string(), outlook.done_replicas, outlook.replicas,
                     job.overwrite ? ", without --overwrite," : "");
}

std::vector<double> guessed_seconds(const Demand& demand) {
  std::vector<double> seconds;
  for (const Cost& cost : demand.costs()) seconds.push_back(cost.seconds_per_block);
  return seconds;
}

}  // namespace

std::optional<Result> lead(World& world, const Job& job) {
  Audience audience(world);
  const std::vector<Machine> machines = audience.machines();
  Layout layout = share_cores(machines, job.threads);
  omp_set_num_threads(static_cast<int>(layout.allotments.front().threads));

  Experiment experiment = load_experiment(job.experiment, job.overrides);
  for (const auto& [kind, text] : experiment.notes) tell(kind, text);
  const ResultWriter writer(job.output);
  if (!writer.warning().empty()) tell("warning", writer.warning());

  const Demand demand(experiment);
  share_memory(machines, demand, layout);
  omp_set_num_threads(static_cast<int>(layout.allotments.front().threads));
  Result result = new_result(experiment, job.shard);
  const bool is_final = resume(job, result);
  Ledger ledger(result, guessed_seconds(demand), layout.allotments);
  Progress progress(job.quiet);
  if (is_final && ledger.complete()) {
    progress.say(fmt::format("{} is already complete", job.output.string()));
    return result;
  }
  for (const std::string& warning : layout.warnings) tell("warning", warning);
  if (job.overwrite && fs::exists(job.output) && !stop_signal().empty()) {
    tell("stopped", fmt::format("{}; {} is as it was", stop_signal(), job.output.string()));
    return std::nullopt;
  }

  result.runs.push_back(run_record(layout));
  const double file_bytes = static_cast<double>(expected_file_bytes(experiment));
  Checkpoints checkpoints(writer, result, job.checkpoint_every, file_bytes);
  checkpoints.save_first(ledger.outlook().seconds_left);
  progress.say(opening_line(job, result.runs.back(), ledger.outlook()));

  const Deadline deadline = deadline_of(job);
  const double report_seconds =
      std::min(lease_seconds(machines.size()), job.checkpoint_every.value_or(unlimited));
  const Briefing briefing{std::move(experiment.ensembles), layout.allotments, report_seconds};
  audience.brief(briefing);
  const std::string stop_cause =
      Coordinator(world, briefing, ledger, checkpoints, progress).run(deadline);
  progress.erase_bar();
  if (!ledger.complete()) {
    tell("stopped", stopping_line(job, stop_cause, ledger.outlook()));
    return std::nullopt;
  }
  const RunRecord& record = result.runs.back();
  progress.say(fmt::format("finished {}: {} in {}", job.output.string(),
                           counted(record.replicas, "replica"), duration_text(record.seconds)));
  return result;
}

}  // namespace bassir
