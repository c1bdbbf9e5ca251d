#include "forecast/forecast.hpp"

#include <algorithm>
#include <cmath>
#include <future>
#include <map>
#include <numbers>
#include <tuple>

#include "base/stop.hpp"
#include "engine/simulator.hpp"
#include "forecast/probe.hpp"
#include "host/clock.hpp"
#include "schedule/memory.hpp"
#include "schedule/precision.hpp"

namespace bassir {
namespace {

constexpr double budget_seconds = 3;        // of processor time: no probe starts later
constexpr double hard_budget_seconds = 20;  // on the wall clock: none ends later
constexpr std::size_t most_probes_in_a_kind = 16;
/// Measured on grids of small cells: exact curves, estimates, verdicts and the file.
constexpr double bookkeeping_seconds_per_sample = 2e-6;

/// Cells that differ only in the values of their rates.
struct Kind {
  std::vector<std::size_t> cells;
  double guessed_seconds = 0;
  std::vector<Trial> trials;  ///< for the first of the cells
  double unshared = 0.5;      ///< see `unshared_part`
};

/// Of several cells, for one that was not tried. It reuses a graph that another has built.
Trial mean_of(const std::vector<Trial>& trials) {
  if (trials.empty()) return {};
  Trial mean{0, 0, 0};
  for (const Trial& trial : trials) {
    mean.slowness += trial.slowness / static_cast<double>(trials.size());
    mean.variance += trial.variance / static_cast<double>(trials.size());
  }
  return mean;
}

/// The costliest first.
std::vector<Kind> kinds_of(const std::vector<Ensemble>& ensembles) {
  std::map<std::tuple<std::string, std::uint32_t, Method, bool, bool, bool, bool, Influence,
                      std::size_t, SpellLaw>,
           std::size_t>
      numbers;
  std::vector<Kind> kinds;
  for (std::size_t i = 0; i < ensembles.size(); ++i) {
    const Cell& cell = ensembles[i].cell;
    const auto [entry, is_new] = numbers.try_emplace(
        {cell.network, cell.M, method_of(ensembles[i]), cell.rates.r_nl > 0,
         cell.mean_rates().p > 0, cell.heterogeneity.eta > 0, cell.has_segments(), cell.influence,
         cell.timetable().periods_of_q().size(), cell.spell_in_effect().law},
        kinds.size());
    if (is_new) kinds.emplace_back();
    kinds[entry->second].cells.push_back(i);
    kinds[entry->second].guessed_seconds += cost_of(ensembles[i]).seconds_per_block;
  }
  std::stable_sort(kinds.begin(), kinds.end(), [](const Kind& a, const Kind& b) {
    return a.guessed_seconds > b.guessed_seconds;
  });
  for (Kind& kind : kinds) {
    // Steps of the golden ratio make the first few of the list a fair sample of all.
    const auto place = [](std::size_t cell) {
      return std::fmod(static_cast<double>(cell + 1) * std::numbers::phi, 1.0);
    };
    std::sort(kind.cells.begin(), kind.cells.end(),
              [&](std::size_t a, std::size_t b) { return place(a) < place(b); });
  }
  return kinds;
}

/// Runs `probes` on a simulator that is stopped after some seconds on the wall clock.
void probe_within(double seconds, const std::function<void(Simulator&)>& probes) {
  std::atomic<bool> stop{false};
  auto probing = std::async(std::launch::async, [&] {
    Simulator simulator({.stop = &stop});
    probes(simulator);
  });
  probing.wait_for(std::chrono::duration<double>(seconds));
  stop = true;
  try {
    probing.get();
  } catch (const Stopped&) {
    // What was found so far must do.
  }
}

/// The bundles, and which one each cell is in.
struct Bundling {
  explicit Bundling(const Experiment& experiment)
      : bundles(Demand(experiment).bundles()), numbers(experiment.ensembles.size()) {
    for (std::size_t n = 0; n < bundles.size(); ++n) {
      for (const std::size_t cell : bundles[n]) numbers[cell] = n;
    }
  }

  const Bundle& of(std::size_t cell) const { return bundles[numbers[cell]]; }

  std::vector<Bundle> bundles;
  std::vector<std::size_t> numbers;
};

/// With some cells from all over the bundle.
double try_sharing(const std::vector<Ensemble>& ensembles, Simulator& simulator,
                   const Bundle& bundle, double allowed) {
  const std::size_t count = std::min<std::size_t>(bundle.size(), 12);
  std::vector<Ensemble> cells;
  for (std::size_t n = 0; n < count; ++n)
    cells.push_back(ensembles[bundle[n * bundle.size() / count]]);
  return count > 1 ? unshared_part(simulator, cells, allowed) : 1;
}

/// Takes a cell of each kind in turn, until time is up.
void probe_in_turn(const std::vector<Ensemble>& ensembles, const Bundling& bundling,
                   Simulator& simulator, std::vector<Kind>& kinds) {
  const double start = thread_seconds();
  // A probe takes about three times what it is allowed for one run.
  const double allowed = std::max(0.05, budget_seconds / 3 / static_cast<double>(kinds.size()));
  for (std::size_t turn = 0; turn < most_probes_in_a_kind; ++turn) {
    for (Kind& kind : kinds) {
      if (thread_seconds() - start > budget_seconds) return;
      if (turn >= kind.cells.size()) continue;
      kind.trials.push_back(probe(simulator, ensembles[kind.cells[turn]], allowed));
      if (turn == 0)
        kind.unshared = try_sharing(ensembles, simulator, bundling.of(kind.cells[0]), allowed);
    }
  }
}

Forecast forecast_from(const Trial& trial, const Ensemble& ensemble, const Settings& settings) {
  std::uint64_t replicas = settings.replicas;
  if (settings.precision) {
    const double target = settings.precision->f_sem;
    const double needed = trial.variance / ensemble.cell.M / (target * target);
    replicas =
        rung_for(settings, std::max(needed, least_replicas(*settings.precision, ensemble.cell)));
  }
  const Cost cost = cost_of(ensemble);
  // Unwanted lanes cost as much as wanted ones, but only where they run side by side.
  const double blocks =
      std::ceil(static_cast<double>(replicas) / cost.lanes) * cost.lanes / block_size;
  const auto samples = static_cast<double>(ensemble.cell.times.size());
  return {replicas, trial.slowness * cost.seconds_per_block * blocks + trial.setup_seconds +
                        bookkeeping_seconds_per_sample * samples};
}

}  // namespace

std::vector<Forecast> forecast(const Experiment& experiment) {
  std::vector<Kind> kinds = kinds_of(experiment.ensembles);
  const Bundling bundling(experiment);
  probe_within(hard_budget_seconds, [&](Simulator& simulator) {
    probe_in_turn(experiment.ensembles, bundling, simulator, kinds);
  });
  std::vector<Trial> means;
  for (const Kind& kind : kinds) {
    if (!kind.trials.empty()) means.push_back(mean_of(kind.trials));
  }
  const Trial overall = mean_of(means);

  std::vector<Forecast> forecasts(experiment.ensembles.size());
  for (const Kind& kind : kinds) {
    const Trial typical = kind.trials.empty() ? overall : mean_of(kind.trials);
    for (std::size_t i = 0; i < kind.cells.size(); ++i) {
      const std::size_t cell = kind.cells[i];
      Trial trial = i < kind.trials.size() ? kind.trials[i] : typical;
      const auto together = static_cast<double>(bundling.of(cell).size());
      trial.slowness *= kind.unshared + (1 - kind.unshared) / together;
      trial.setup_seconds /= together;
      forecasts[cell] = forecast_from(trial, experiment.ensembles[cell], experiment.settings);
    }
  }
  return forecasts;
}

double seconds_to_first_replica(const Ensemble& ensemble) {
  const Cost guess = cost_of(ensemble);
  double seconds = guess.seconds_per_block * guess.lanes / block_size;
  probe_within(
      0.5, [&](Simulator& simulator) { seconds = probe(simulator, ensemble, 0.04).first_seconds; });
  return seconds;
}

}  // namespace bassir
