#include "results/merge.hpp"

#include <fmt/format.h>

#include <cstdio>

#include "base/error.hpp"
#include "cli/commands.hpp"
#include "findings/releases.hpp"
#include "job/console.hpp"
#include "results/writer.hpp"
#include "text/words.hpp"

namespace bassir {

ExitCode execute(const MergeOptions& options) {
  namespace fs = std::filesystem;
  const std::vector<fs::path> shards(options.shards.begin(), options.shards.end());
  for (const fs::path& shard : shards) {
    std::error_code absent;
    if (fs::equivalent(shard, options.output, absent)) {
      throw InputError(fmt::format("{} is both an input and the output", shard.string()));
    }
  }
  const ResultWriter writer(options.output);
  if (!options.overwrite && fs::exists(options.output)) {
    throw InputError(fmt::format("{} exists; give --overwrite to replace it", options.output));
  }
  warn_if_any(writer.warning());

  const RunRecord record = new_run_record("merge");
  Result merged = merge_shards(shards, options.partial);
  warn_if_any(rounding_warning(merged));
  merged.runs.push_back(record);
  writer.write(merged);
  fmt::print("{}: {} from {}{}\n", options.output, counted(merged.cells.size(), "cell"),
             counted(shards.size(), "shard"),
             merged.complete() ? "" : "; unfinished, and `bassir run` can finish it");
  return ExitCode::done;
}

}  // namespace bassir
