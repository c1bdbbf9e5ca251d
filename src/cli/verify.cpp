#include <fmt/format.h>

#include <random>

#include "cli/commands.hpp"
#include "host/cores.hpp"
#include "job/verification.hpp"

namespace bassir {

ExitCode execute(const VerifyOptions& options) {
  Verification verification = {
      options.result, options.inputs, {}, checked_threads(options.threads), options.quiet};
  if (options.batch) {
    verification.batch = index_below(batch_count, "--batch", *options.batch);
  } else if (!options.all) {
    verification.batch = std::random_device()() % batch_count;
  }
  return with_ranks(false, [&](World& world) {
    const auto [what_ran, cells, differing_cells, first_difference] = verify(world, verification);
    fmt::print("Ran {} again.\n", what_ran);
    if (differing_cells == 0) {
      fmt::print("{} agrees: those replicas give its sums, and its sums give its estimates.\n",
                 options.result);
      return ExitCode::done;
    }
    fmt::print("{} differs in {} of {} cells, first in {}.\n", options.result, differing_cells,
               cells, first_difference);
    return ExitCode::mismatch;
  });
}

}  // namespace bassir
