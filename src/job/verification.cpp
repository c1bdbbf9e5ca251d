#include "job/verification.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <omp.h>

#include "base/error.hpp"
#include "experiment/recorded.hpp"
#include "job/coordinator.hpp"
#include "ranks/other_ranks.hpp"
#include "results/ownership.hpp"
#include "results/read.hpp"
#include "schedule/rerun.hpp"
#include "text/words.hpp"

namespace bassir {
namespace {

/// The replicas that run again.
struct Rerun {
  Experiment experiment;
  WorkDone work;
  std::vector<std::size_t> cells;  ///< of each ensemble, its position in the result
  std::vector<std::optional<std::size_t>> batches;
};

/// The one that was asked for, or another that is as random if the cell has no replica in that.
std::size_t batch_in(const Tally& tally, std::size_t asked) {
  const Sums& sizes = tally[curve_sums::replicas];
  std::vector<std::size_t> filled;
  for (std::size_t batch = 0; batch < sizes.size(); ++batch) {
    if (sizes[batch] > 0) filled.push_back(batch);
  }
  return filled.empty() || sizes[asked] > 0 ? asked : filled[asked % filled.size()];
}

Rerun rerun_of(const Result& result, const Verification& verification) {
  Rerun rerun;
  std::vector<Cell> begun;
  for (std::size_t i = 0; i < result.cells.size(); ++i) {
    if (result.progress[i].done.size() == 0 && result.tallies[i].replicas() == 0) continue;
    rerun.cells.push_back(i);
    begun.push_back(result.cells[i]);
  }
  if (begun.empty()) throw InputError("it has no replicas");
  Experiment& experiment = rerun.experiment;
  experiment.ensembles =
      recorded_ensembles(result.settings, result.stream, begun,
                         inputs_for(verification.result, verification.inputs, "--inputs"));
  experiment.settings.replicas = result.settings.most_replicas();
  rerun.work = no_work_done(experiment, {});
  std::string doubt;
  const std::vector<OwnedBlocks> held = blocks_held(result, doubt);
  warn_if_any(doubt);
  for (std::size_t n = 0; n < rerun.cells.size(); ++n) {
    const std::size_t i = rerun.cells[n];
    auto& batch = rerun.batches.emplace_back(verification.batch);
    if (batch) batch = batch_in(result.tallies[i], *batch);
    plan_rerun(rerun.work, n, experiment.ensembles[n], held[i], result.progress[i].done, batch);
  }
  return rerun;
}

/// As in "cells 0 to 5, 8".
std::string cells_in_words(const IntervalSet& cells) {
  constexpr std::size_t most_ranges = 8;
  std::vector<std::string> ranges;
  for (const auto [first, end] : cells.intervals()) {
    if (ranges.size() == most_ranges) {
      ranges.emplace_back("...");
      break;
    }
    ranges.push_back(end == first + 1 ? std::to_string(first)
                                      : fmt::format("{} to {}", first, end - 1));
  }
  return fmt::format("cell{} {}", cells.size() == 1 ? "" : "s", fmt::join(ranges, ", "));
}

std::string in_words(const Result& result, const Rerun& rerun) {
  std::map<std::size_t, IntervalSet> by_batch;
  std::uint64_t replicas = 0, chosen = 0;
  for (std::size_t n = 0; n < rerun.cells.size(); ++n) {
    const std::size_t i = rerun.cells[n];
    const Tally& tally = result.tallies[i];
    replicas += tally.replicas();
    const std::optional<std::size_t>& batch = rerun.batches[n];
    if (!batch || tally.replicas() == 0) continue;
    chosen += static_cast<std::uint64_t>(tally[curve_sums::replicas][*batch]);
    by_batch[*batch].add({i, i + 1});
  }
  if (by_batch.empty())
    return fmt::format("all {} of {}", counted(replicas, "replica"),
                       counted(rerun.cells.size(), "cell"));
  std::vector<std::string> parts;
  parts.reserve(by_batch.size());
  for (const auto& [batch, cells] : by_batch)
    parts.push_back(fmt::format("batch {} of {}", batch, cells_in_words(cells)));
  return fmt::format("{} ({} of {})", fmt::join(parts, "; "), chosen, counted(replicas, "replica"));
}

void simulate(World& world, OtherRanks& others, std::span<const Machine> machines,
              Allocation allocation, Rerun& rerun, Progress& progress) {
  const Demand demand(rerun.experiment);
  share_memory(machines, demand, allocation);
  for (const std::string& warning : allocation.warnings) tell("warning", warning);
  Ledger ledger(rerun.work, demand.guessed_seconds(), allocation.allotments, demand.bundles());
  const Briefing briefing{std::move(rerun.experiment.ensembles), allocation.allotments,
                          lease_seconds(machines.size())};
  others.brief(briefing);
  const std::string stop_cause =
      Coordinator(world, briefing, ledger, nullptr, progress).run(Deadline(std::nullopt));
  progress.erase_bar();
  if (!ledger.complete())
    throw std::runtime_error(stop_cause + " came before the end, so nothing is verified");
}

}  // namespace

Verified verify(World& world, const Verification& verification) {
  OtherRanks others(world);
  const std::vector<Machine> machines = others.machines();
  const Allocation allocation = share_cores(machines, verification.threads);
  omp_set_num_threads(static_cast<int>(allocation.allotments.front().threads));

  const std::string name = verification.result.string();
  auto [result, found] = read_and_audit(verification.result);
  Rerun rerun;
  try {
    rerun = rerun_of(result, verification);
  } catch (const InputError& error) {
    throw InputError(fmt::format("cannot verify {}: {}", name, error.what()));
  }
  for (const std::string& caveat : caveats_of(verification.result, result)) tell("warning", caveat);
  if (!found.outdated.empty()) {
    tell("warning",
         fmt::format("an earlier release wrote {}, and some errors have been corrected since ({}); "
                     "`bassir merge OLD -o NEW` works them out afresh",
                     name, fmt::join(found.outdated, ", ")));
  }
  Verified verified = {in_words(result, rerun), result.cells.size()};
  Progress progress = progress_on_stderr(verification.quiet);
  progress.say(fmt::format("running {} again", verified.what_ran));
  simulate(world, others, machines, allocation, rerun, progress);

  for (std::size_t n = 0; n < rerun.cells.size(); ++n) {
    const std::size_t i = rerun.cells[n];
    const std::string difference = first_difference(result.cells[i], result.tallies[i],
                                                    rerun.work.tallies[n], rerun.batches[n]);
    // A wrong sum is the cause of wrong estimates.
    if (!difference.empty()) found.differences[i] = difference;
  }
  verified.differing_cells = found.differences.size();
  if (!found.differences.empty()) {
    const auto& [cell, difference] = *found.differences.begin();
    verified.first_difference =
        fmt::format("cell {} ({}): {}", cell, describe(result.cells[cell]), difference);
  }
  return verified;
}

}  // namespace bassir
