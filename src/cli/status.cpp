#include <fmt/format.h>

#include <algorithm>

#include "cli/commands.hpp"
#include "results/read.hpp"
#include "text/words.hpp"

namespace bassir {
namespace {

constexpr std::size_t runs_shown = 5;

void print_progress(const Result& result) {
  const Settings& settings = result.settings;
  const std::uint64_t most = settings.most_replicas();
  std::uint64_t finished = 0, started = 0, done = 0, wanted = 0;
  for (std::size_t i = 0; i < result.cells.size(); ++i) {
    const CellProgress& cell = result.progress[i];
    const std::uint64_t replicas = cell.done.size();
    finished += cell.finished ? 1 : 0;
    started += !cell.finished && replicas > 0 ? 1 : 0;
    done += replicas;
    wanted += cell.finished ? replicas : std::max(replicas, result.owned(i).size(most));
  }
  fmt::print("cells     {} of {} finished{}\n", finished, result.cells.size(),
             started > 0 ? fmt::format(", {} under way", started) : "");
  if (settings.precision && !result.complete()) {
    fmt::print("replicas  {} of at most {}, until f_sem is {:g}\n", done, wanted,
               settings.precision->f_sem);
  } else {
    fmt::print("replicas  {} of {} ({}%)\n", done, wanted, wanted > 0 ? 100 * done / wanted : 100);
  }
}

void print_runs(const std::vector<RunRecord>& runs) {
  const std::size_t hidden = runs.size() - std::min(runs.size(), runs_shown);
  if (hidden > 0) fmt::print("after {}:\n", counted(hidden, "earlier run"));
  for (std::size_t i = hidden; i < runs.size(); ++i) {
    const RunRecord& run = runs[i];
    fmt::print("{:<9} {} on {}", run.command, run.date, run.host);
    if (!run.slurm_job_id.empty()) fmt::print(", Slurm job {}", run.slurm_job_id);
    if (run.command == "run") {
      fmt::print(": {} in {:.1f} s, {} of {}", counted(run.replicas, "replica"), run.seconds,
                 counted(run.ranks, "rank"), counted(run.threads, "thread"));
    }
    fmt::print("\n");
  }
}

}  // namespace

ExitCode execute(const StatusOptions& options) {
  const Result result = read_progress(options.result);
  const Shard shard = result.shard;
  fmt::print("{}: {}{}\n", options.result,
             shard.count > 1 ? fmt::format("shard {}/{}, ", shard.index, shard.count) : "",
             result.complete() ? "complete" : "unfinished");
  print_progress(result);
  print_runs(result.runs);
  return result.complete() ? ExitCode::done : ExitCode::unfinished;
}

}  // namespace bassir
