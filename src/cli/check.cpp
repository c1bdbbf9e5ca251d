#include <fmt/format.h>

#include "base/error.hpp"
#include "cli/commands.hpp"
#include "findings/releases.hpp"
#include "host/environment.hpp"
#include "job/console.hpp"
#include "ranks/launch.hpp"
#include "report/report.hpp"
#include "results/read.hpp"

namespace bassir {

void print_verdicts(const Result& result, const Report& report, const std::string& file,
                    View view) {
  const Evidence evidence = result.evidence();
  const bool on_terminal = output_is_terminal();
  if (view.brief || (on_terminal && !view.full && !view.json)) {
    const bool colour = on_terminal && !is_set("NO_COLOR") && variable("TERM") != "dumb";
    const bool is_partial = !result.complete() || result.shard.count > 1;
    fmt::print("{}", report_in_brief(evidence, report, {file, is_partial, colour}));
  } else {
    fmt::print("{}", (view.json ? report_as_json : report_as_table)(evidence, report));
  }
}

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
  const Report report = judge(result.evidence(), options.alpha);
  print_verdicts(result, report, options.result, options.view);
  return report.counterexamples.empty() ? ExitCode::done : ExitCode::violation;
}

}  // namespace bassir
