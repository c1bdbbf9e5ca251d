#include "runner/forecast.hpp"

#include <algorithm>
#include <cmath>
#include <future>
#include <map>
#include <numbers>
#include <optional>
#include <tuple>

#include "base/error.hpp"
#include "engine/cost.hpp"
#include "runner/clock.hpp"
#include "runner/precision.hpp"
#include "runner/work.hpp"
#include "stats/estimates.hpp"

namespace bassir {
namespace {

constexpr double longest_block_seconds = 0.15;  // by the guess; cells are shrunk to this
constexpr double shortest_probe_seconds = 0.004;
constexpr double budget_seconds = 2;       // no probe starts later,
constexpr double hard_budget_seconds = 8;  // and none ends later

/// What a probe found, in terms that carry over to other sizes and to similar cells.
struct Finding {
  double slowness = 0;  ///< measured over guessed time
  double variance = 0;  ///< of f between replicas at its largest, times M
};

struct Findings {
  Finding sum;
  double count = 0;

  void add(Finding finding) {
    sum = {sum.slowness + finding.slowness, sum.variance + finding.variance};
    ++count;
  }
  Finding mean() const { return {sum.slowness / count, sum.variance / count}; }
};

/// Cells that differ only in the values of their rates.
struct Family {
  std::vector<std::size_t> cells;
  double guessed_seconds = 0;
  Findings findings;
};

Ensemble shrunk(Ensemble ensemble) {
  ensemble.keep = 0;
  while (!ensemble.network.given && cost_of(ensemble).seconds_per_block > longest_block_seconds) {
    try {
      // Even, since combs and regular graphs may need that.
      const std::uint32_t M =
          simulated_size(ensemble.network, std::uint64_t{ensemble.cell.M} / 4 * 2);
      if (M >= ensemble.cell.M) break;
      ensemble.cell.M = M;
    } catch (const InputError&) {
      break;  // the network's options allow no smaller size
    }
  }
  return ensemble;
}

Finding probe(Simulator& simulator, const Ensemble& ensemble, bool needs_variance) {
  Tally tally;
  std::uint64_t done = 0;
  const auto time_blocks = [&](std::uint64_t blocks) {
    const double start = thread_seconds();
    simulator.run(ensemble, done * block_size, (done + blocks) * block_size, tally);
    done += blocks;
    return thread_seconds() - start;
  };
  time_blocks(1);  // builds the graph and touches the memory
  std::uint64_t blocks = 1;
  double seconds = time_blocks(blocks);
  // 128 replicas give a variance to an eighth.
  const auto too_few = [&] {
    return needs_variance && done < 8 && seconds < longest_block_seconds;
  };
  while (seconds < shortest_probe_seconds || too_few()) seconds = time_blocks(blocks *= 2);

  const std::vector<double> spread = estimate(ensemble.cell, tally).f_std;
  const double largest = *std::max_element(spread.begin(), spread.end());
  return {seconds / static_cast<double>(blocks) / cost_of(ensemble).seconds_per_block,
          largest * largest * ensemble.cell.M};
}

/// The costliest first.
std::vector<Family> families_of(const std::vector<Ensemble>& ensembles) {
  std::map<std::tuple<std::string, std::uint32_t, bool, bool>, std::size_t> numbers;
  std::vector<Family> families;
  for (std::size_t i = 0; i < ensembles.size(); ++i) {
    const Cell& cell = ensembles[i].cell;
    const auto [entry, is_new] = numbers.try_emplace(
        {cell.network, cell.M, cell.rates.r_nl > 0, cell.heterogeneity.eta > 0}, families.size());
    if (is_new) families.emplace_back();
    families[entry->second].cells.push_back(i);
    families[entry->second].guessed_seconds += cost_of(ensembles[i]).seconds_per_block;
  }
  std::stable_sort(families.begin(), families.end(), [](const Family& a, const Family& b) {
    return a.guessed_seconds > b.guessed_seconds;
  });
  for (Family& family : families) {
    // Steps of the golden ratio make the first few of the list a fair sample of all.
    const auto place = [](std::size_t cell) {
      return std::fmod(static_cast<double>(cell + 1) * std::numbers::phi, 1.0);
    };
    std::sort(family.cells.begin(), family.cells.end(),
              [&](std::size_t a, std::size_t b) { return place(a) < place(b); });
  }
  return families;
}

/// Takes a cell of each family in turn, until time is up.
void probe_in_turn(const Experiment& experiment, const std::atomic<bool>& stop,
                   std::vector<Family>& families, std::vector<std::optional<Finding>>& found) {
  const double start = thread_seconds();
  Simulator simulator({.stop = &stop});
  for (std::size_t turn = 0, left = found.size(); left > 0; ++turn) {
    for (Family& family : families) {
      if (turn >= family.cells.size()) continue;
      if (thread_seconds() - start > budget_seconds) return;
      const std::size_t cell = family.cells[turn];
      found[cell] = probe(simulator, shrunk(experiment.ensembles[cell]),
                          experiment.settings.precision.has_value());
      family.findings.add(*found[cell]);
      --left;
    }
  }
}

/// A finding for every cell: its own, else the mean of its family's, else the mean of all.
std::vector<Finding> findings_for(const Experiment& experiment) {
  std::vector<Family> families = families_of(experiment.ensembles);
  std::vector<std::optional<Finding>> found(experiment.ensembles.size());
  std::atomic<bool> stop{false};
  auto probing =
      std::async(std::launch::async, [&] { probe_in_turn(experiment, stop, families, found); });
  probing.wait_for(std::chrono::duration<double>(hard_budget_seconds));
  stop = true;
  try {
    probing.get();
  } catch (const Stopped&) {
    // What was found so far must do.
  }

  Findings all;
  for (const Family& family : families) {
    if (family.findings.count > 0) all.add(family.findings.mean());
  }
  if (all.count == 0) all.add({1, 1});
  std::vector<Finding> findings(found.size());
  for (const Family& family : families) {
    const Finding typical = (family.findings.count > 0 ? family.findings : all).mean();
    for (const std::size_t cell : family.cells) findings[cell] = found[cell].value_or(typical);
  }
  return findings;
}

}  // namespace

std::vector<Forecast> forecast(const Experiment& experiment) {
  const Settings& settings = experiment.settings;
  const std::vector<Finding> findings = findings_for(experiment);
  std::vector<Forecast> forecasts;
  for (std::size_t i = 0; i < findings.size(); ++i) {
    const Ensemble& ensemble = experiment.ensembles[i];
    std::uint64_t replicas = settings.replicas;
    if (settings.precision) {
      const double target = settings.precision->f_sem;
      replicas = rung_for(settings, findings[i].variance / ensemble.cell.M / (target * target));
    }
    const double block_seconds = findings[i].slowness * cost_of(ensemble).seconds_per_block;
    forecasts.push_back({replicas, block_seconds * static_cast<double>(blocks_in(0, replicas))});
  }
  return forecasts;
}

}  // namespace bassir
