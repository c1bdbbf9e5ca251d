#include "job/job.hpp"

#include <fmt/format.h>
#include <omp.h>

#include <algorithm>
#include <cmath>

#include "base/error.hpp"
#include "experiment/frozen.hpp"
#include "forecast/forecast.hpp"
#include "host/clock.hpp"
#include "host/environment.hpp"
#include "host/stop_signals.hpp"
#include "job/coordinator.hpp"
#include "job/resume.hpp"
#include "ranks/other_ranks.hpp"
#include "results/read.hpp"
#include "results/writer.hpp"
#include "schedule/memory.hpp"
#include "schedule/seeds.hpp"
#include "text/units.hpp"
#include "text/words.hpp"

namespace bassir {
namespace {

namespace fs = std::filesystem;

/// What the job's file says that it has done. A file that cannot be read is refused later.
std::optional<Result> progress_so_far(const Job& job) {
  if (job.overwrite || !fs::exists(job.output)) return std::nullopt;
  try {
    return read_progress(job.output);
  } catch (const InputError&) {
    return std::nullopt;
  }
}

/// With only the shard's own cells, if they are dealt whole.
Experiment experiment_of(const Job& job) {
  std::optional<Result> begun = job.shard.count > 1 ? progress_so_far(job) : std::nullopt;
  const bool was_whole = begun && begun->shard.deal == Deal::whole;
  CellFilter choice;
  if (job.shard.count > 1 && (job.deal ? job.deal == Deal::whole : was_whole)) {
    choice = [&](CellOutlines cells) {
      return was_whole ? cells_owned_by(job.shard, cells, begun->roster, begun->cells)
                       : cells_owned_by(job.shard, cells);
    };
  }
  return job.frozen ? load_frozen(*job.frozen, job.experiment, job.overrides, choice)
                    : load_experiment(job.experiment, job.overrides, choice);
}

/// The result that a job starts from.
struct Start {
  Result result;
  bool is_final = false;  ///< the job's file is the complete result of this very experiment
};

/// Takes over the work in the job's file, if there is one.
Start start_of(const Job& job, const Experiment& experiment) {
  Start start = {new_result(experiment, job.shard)};
  const Deal deal = experiment.roster.empty()
                        ? job.deal.value_or(best_deal(experiment, job.shard.count))
                        : Deal::whole;
  start.result.shard.deal = deal;
  if (job.overwrite || !fs::exists(job.output)) return start;
  Result& result = start.result;
  std::string context;
  try {
    Result earlier = read_result(job.output);
    context = fmt::format("cannot go on with {}: ", job.output.string());
    if ((job.deal || earlier.shard.deal == Deal::whole) && deal != earlier.shard.deal &&
        earlier.shard.count == job.shard.count)
      throw InputError("it was begun with another --deal");
    adopt_best_nodes(result, experiment.ensembles, earlier);
    start.is_final =
        earlier.complete() && earlier.settings == result.settings && earlier.cells == result.cells;
    adopt_earlier(result, experiment.ensembles, std::move(earlier));
    return start;
  } catch (const InputError& error) {
    throw InputError(fmt::format(
        "{}{}\nThe file is as it was. Choose another with -o, or discard it with --overwrite.",
        context, error.what()));
  }
}

RunRecord run_record(const Allocation& allocation) {
  RunRecord record = new_run_record("run");
  record.libraries += ", " + World::library();
  record.ranks = static_cast<std::uint32_t>(allocation.allotments.size());
  record.threads = allocation.allotments.front().threads;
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
  const std::string advice = fmt::format(". Run the same command{} to go on",
                                         job.overwrite ? ", without --overwrite," : "");
  return fmt::format("{}; {} holds {} of {} replicas{}", cause, job.output.string(),
                     outlook.done_replicas, outlook.replicas,
                     is_set("BASSIR_REQUEUES") ? "" : advice);
}

/// Asking to go on would only requeue the job again and again.
[[noreturn]] void fail_for_time(const std::string& cause, double seconds_used,
                                std::string_view unfinished, double forecast_seconds) {
  const std::string need =
      forecast_seconds > seconds_used
          ? fmt::format("about {}. Allow at least {}", duration_text(forecast_seconds),
                        duration_text(std::ceil(2 * forecast_seconds)))
          : fmt::format("more than {}, and perhaps far more. Allow at least {}",
                        duration_text(seconds_used), duration_text(std::ceil(10 * seconds_used)));
  throw std::runtime_error(
      fmt::format("{} stopped the run after {}, and nothing was gained: {} needs {}", cause,
                  duration_text(seconds_used), unfinished, need));
}

/// Of those that are left, the one whose blocks are handed out first.
std::size_t slowest_cell(const Result& result, const Demand& demand) {
  const auto rank = [&](std::size_t cell) {
    return result.progress[cell].finished ? 0 : demand.costs()[cell].seconds_per_block;
  };
  std::size_t slowest = 0;
  for (std::size_t cell = 1; cell < result.cells.size(); ++cell) {
    if (rank(cell) > rank(slowest)) slowest = cell;
  }
  return slowest;
}

std::optional<Finished> lead_until(const Deadline& deadline, World& world, const Job& job) {
  OtherRanks others(world);
  const std::vector<Machine> machines = others.machines();
  Allocation allocation = share_cores(machines, job.threads);
  // Shards that run side by side in one job each have only a part of it.
  if (job.shard.count == 1 || world.size() > 1) {
    warn_of_idle_allocation(machines, variable("SLURM_JOB_CPUS_PER_NODE"), allocation);
  }
  omp_set_num_threads(static_cast<int>(allocation.allotments.front().threads));

  const auto experiment =
      unless_stopped(deadline, [job] { return std::make_shared<Experiment>(experiment_of(job)); });
  for (const auto& [kind, text] : experiment->notes) tell(kind, text);
  const ResultWriter writer(job.output);
  warn_if_any(writer.warning());

  const Demand demand(*experiment);
  share_memory(machines, demand, allocation);
  omp_set_num_threads(static_cast<int>(allocation.allotments.front().threads));
  Start start = unless_stopped(deadline, [job, experiment] { return start_of(job, *experiment); });
  Result& result = start.result;
  Ledger ledger(result, demand.guessed_seconds(), allocation.allotments, demand.bundles());
  Progress progress = progress_on_stderr(job.quiet);
  if (start.is_final && ledger.complete()) {
    progress.say(fmt::format("{} is already complete", job.output.string()));
    std::vector<CellVerdict> verdicts = judge_cells(result.evidence());
    return Finished{std::move(result), std::move(verdicts)};
  }
  for (const std::string& warning : allocation.warnings) tell("warning", warning);
  if (job.overwrite && fs::exists(job.output) && !stop_signal().empty())
    throw EarlyStop{stop_signal()};

  result.runs.push_back(run_record(allocation));
  const double file_bytes = static_cast<double>(expected_file_bytes(*experiment));
  Checkpoints checkpoints(writer, result, job.checkpoint_every, file_bytes);
  checkpoints.save_first(ledger.outlook().seconds_left);
  progress.say(opening_line(job, result.runs.back(), ledger.outlook()));

  bool has_found_nodes = false;
  const double last_moment = checkpoints.last_moment(deadline.time());
  const auto look = [&] {
    if (std::string cause = deadline.stop_cause(last_moment); !cause.empty())
      throw EarlyStop{cause};
  };
  const auto keep_nodes = [&](const std::string& warning) {
    warn_if_any(warning);
    has_found_nodes = true;
    checkpoints.mark_changed();
    if (checkpoints.seconds_until_due() <= 0) checkpoints.save();
  };
  try {
    supply_best_nodes(experiment->ensembles, result, allocation.allotments.front(), progress,
                      {look, keep_nodes});
  } catch (const EarlyStop& stop) {
    progress.erase_bar();
    if (!has_found_nodes && deadline.was_whole_limit(stop.cause))
      fail_for_time(stop.cause, deadline.seconds_used(), "choosing one cell's initial adopters", 0);
    checkpoints.save();
    tell("stopped", stopping_line(job, stop.cause, ledger.outlook()));
    return std::nullopt;
  }

  const double report_seconds =
      std::min(lease_seconds(machines.size()), job.checkpoint_every.value_or(unlimited));
  const Briefing briefing{std::move(experiment->ensembles), allocation.allotments, report_seconds};
  others.brief(briefing);
  const double seconds_to_prepare = deadline.seconds_used();
  const std::string stop_cause =
      Coordinator(world, briefing, ledger, &checkpoints, progress).run(deadline);
  progress.erase_bar();
  const RunRecord& record = result.runs.back();
  if (!ledger.complete() && record.replicas == 0 && !has_found_nodes &&
      deadline.was_whole_limit(stop_cause)) {
    const double seconds_used = deadline.seconds_used();
    const Ensemble& slowest = briefing.ensembles[slowest_cell(result, demand)];
    fail_for_time(stop_cause, seconds_used,
                  fmt::format("the first replica of the cell {}", describe(slowest.cell)),
                  seconds_to_prepare + seconds_to_first_replica(slowest));
  }
  if (!ledger.complete()) {
    tell("stopped", stopping_line(job, stop_cause, ledger.outlook()));
    return std::nullopt;
  }
  progress.say(fmt::format("finished {}: {} in {}", job.output.string(),
                           counted(record.replicas, "replica"), duration_text(record.seconds)));
  return Finished{std::move(result), checkpoints.take_verdicts()};
}

}  // namespace

std::optional<Finished> lead(World& world, const Job& job) {
  const Deadline deadline(job.deadline);
  try {
    return lead_until(deadline, world, job);
  } catch (const EarlyStop& stop) {
    if (deadline.was_whole_limit(stop.cause)) {
      fail_for_time(stop.cause, deadline.seconds_used(),
                    "reading the inputs and working out the exact curves", 0);
    }
    tell("stopped", fmt::format("{}; {} is as it was", stop.cause, job.output.string()));
    return std::nullopt;
  }
}

}  // namespace bassir
