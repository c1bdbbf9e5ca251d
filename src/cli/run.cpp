#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/error.hpp"
#include "cli/commands.hpp"
#include "host/clock.hpp"
#include "host/cores.hpp"
#include "host/stop_signals.hpp"
#include "host/time_limit.hpp"
#include "job/job.hpp"

namespace bassir {
namespace {

namespace fs = std::filesystem;

fs::path output_of(const RunOptions& options) {
  fs::path output = options.output.value_or(fs::path(options.experiment).stem().string() + ".h5");
  if (output.empty()) throw InputError("-o: expected the name of a file");
  std::error_code missing;
  if (fs::equivalent(output, options.experiment, missing)) {
    throw InputError(
        fmt::format("{} is the experiment itself; name the result with -o", output.string()));
  }
  return output;
}

Job job_of(const RunOptions& options) {
  Job job;
  job.experiment = options.experiment;
  job.overrides = options.overrides;
  job.output = output_of(options);
  if (options.shard) job.shard = parse_shard(*options.shard);
  if (options.deal) {
    const auto* name = std::find(deal_names.begin(), deal_names.end(), *options.deal);
    // One shard has all the cells anyway.
    if (*name != "whole" || job.shard.count > 1)
      job.deal = static_cast<Deal>(name - deal_names.begin());
  }
  if (options.frozen) job.frozen = *options.frozen;
  job.threads = checked_threads(options.threads);
  if (options.walltime) job.deadline = now() + parse_walltime(*options.walltime);
  job.checkpoint_every = options.checkpoint_every;
  if (const auto every = job.checkpoint_every; every && !(std::isfinite(*every) && *every >= 0)) {
    throw InputError(fmt::format("--checkpoint-every: expected 0 or more seconds, not {}", *every));
  }
  job.overwrite = options.overwrite;
  job.quiet = options.quiet;
  return job;
}

ExitCode lead_and_report(World& world, const Job& job, View view) {
  std::optional<Finished> finished = lead(world, job);
  if (!finished) return ExitCode::unfinished;
  if (job.shard.count > 1) {
    fmt::print("Shard {}/{} is complete. For the verdicts, join all with `bassir merge`.\n",
               job.shard.index, job.shard.count);
  } else {
    auto& [result, verdicts] = *finished;
    print_verdicts(result, judge(result.evidence(), default_alpha, std::move(verdicts)),
                   job.output.string(), view);
  }
  return ExitCode::done;
}

}  // namespace

ExitCode execute(const RunOptions& options) {
  catch_stop_signals();
  const Job job = job_of(options);
  return with_ranks(job.shard.count > 1,
                    [&](World& world) { return lead_and_report(world, job, options.view); });
}

}  // namespace bassir
