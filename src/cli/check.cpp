#include <fmt/format.h>

#include "base/error.hpp"
#include "cli/commands.hpp"
#include "job/progress.hpp"
#include "report/report.hpp"
#include "results/read.hpp"

namespace bassir {

ExitCode execute(const CheckOptions& options) {
  if (!(options.alpha > 0 && options.alpha < 1)) {
    throw InputError(fmt::format(
        "--alpha: expected a chance above 0 and below 1, such as 0.01, not {}", options.alpha));
  }
  const Result result = read_result(options.result);
  if (result.shard.count > 1) {
    tell("warning", fmt::format("{} is one shard of {}; merge them to use all replicas",
                                options.result, result.shard.count));
  } else if (!result.complete()) {
    tell("warning", options.result + " is unfinished; the verdicts use the replicas done so far");
  }
  warn_if_any(rounding_warning(result));
  const Evidence evidence = result.evidence();
  const Report findings = judge(evidence, options.alpha);
  fmt::print("{}", (options.json ? report_as_json : report_as_table)(evidence, findings));
  return findings.counterexamples.empty() ? ExitCode::done : ExitCode::violation;
}

}  // namespace bassir
