#include "forecast/probe.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include "base/error.hpp"
#include "engine/plan.hpp"
#include "engine/simulator.hpp"
#include "host/clock.hpp"
#include "stats/estimates.hpp"

namespace bassir {
namespace {

constexpr std::uint32_t size_step = 4;
constexpr double smallest_block_seconds = 0.002;  // by the guess
constexpr double shortest_trial_seconds = 0.004;
constexpr std::uint64_t wanted_replicas = 128;  // they give a variance to an eighth
constexpr std::uint64_t most_bytes = std::uint64_t{1} << 29;
/// A node costs more as the caches overflow, but not without end.
constexpr double most_growth = 2;

void ready_for_trial(Cell& cell) {
  cell.keep = 0;
  // The hubs stand in for nodes that are not chosen yet, or that a smaller network lacks.
  if (cell.lists_adopters()) cell.seeding = Seeding::degree;
}

/// The cell on fewer nodes, with its share of initial adopters and its influence on each node.
void shrink(Ensemble& ensemble, std::uint32_t M) {
  Cell& cell = ensemble.cell;
  const double influence = full_influence(ensemble), initial = cell.initial_fraction();
  cell.M = M;
  cell.segment_nodes = share_out(cell.population.content(), M);
  cell.initial =
      static_cast<std::uint32_t>(initial > 0 ? std::max(std::round(initial * M), 1.0) : 0);
  if (influence == 0) return;
  cell.rates.q *= influence / full_influence(ensemble);
  cell.rates.r_nl *= influence / full_influence(ensemble);
}

/// The cell at its own size, a quarter of that, and so on.
std::vector<Ensemble> ever_smaller(Ensemble ensemble) {
  ready_for_trial(ensemble.cell);
  std::vector<Ensemble> sizes{ensemble};
  try {
    while (!ensemble.network.given &&
           cost_of(ensemble).seconds_per_block > smallest_block_seconds) {
      // Even, since combs and regular graphs may need that.
      const std::uint32_t even = ensemble.cell.M / size_step / 2 * 2;
      shrink(ensemble, simulated_size(ensemble.network, even));
      if (ensemble.cell.M >= sizes.back().cell.M) break;
      sizes.push_back(ensemble);
    }
  } catch (const InputError&) {
    // The network's options allow no smaller size.
  }
  return sizes;
}

double seconds_to_run(Simulator& simulator, const Ensemble& ensemble, std::uint64_t replicas,
                      Tally& tally) {
  const double start = thread_seconds();
  simulator.run(ensemble, tally.replicas(), tally.replicas() + replicas, tally);
  return thread_seconds() - start;
}

/// Updates `found`, but keeps a smaller size's variance if this one affords too few replicas.
void try_size(Simulator& simulator, const Ensemble& ensemble, double allowed_seconds,
              Trial& found) {
  const Cost cost = cost_of(ensemble);
  Tally tally;
  found.first_seconds = seconds_to_run(simulator, ensemble, cost.lanes, tally);
  double block_seconds = 0;
  if (cost.lanes == 1 && found.first_seconds * block_size > allowed_seconds) {
    const double replica_seconds = seconds_to_run(simulator, ensemble, 1, tally);
    // Only a block's first replica draws the network.
    const double first = ensemble.cell.network_redrawn ? found.first_seconds : replica_seconds;
    block_seconds = first + (block_size - 1) * replica_seconds;
  } else {
    seconds_to_run(simulator, ensemble, block_size - cost.lanes, tally);
    std::uint64_t blocks = 1;
    double seconds = seconds_to_run(simulator, ensemble, block_size, tally);
    while (seconds <
           (tally.replicas() < wanted_replicas ? allowed_seconds / 8 : shortest_trial_seconds)) {
      seconds = seconds_to_run(simulator, ensemble, (blocks *= 2) * block_size, tally);
    }
    block_seconds = seconds / static_cast<double>(blocks);
  }
  found.slowness = block_seconds / cost.seconds_per_block;
  found.setup_seconds =
      std::max(0.0, found.first_seconds - block_seconds * cost.lanes / block_size);
  if (found.variance > 0 && tally.replicas() < wanted_replicas) return;
  const Estimates estimates = estimate(ensemble.cell, tally);
  const auto sum_of_squares = [](const std::vector<double>& values) {
    return std::inner_product(values.begin(), values.end(), values.begin(), 0.0);
  };
  const double largest = *std::max_element(estimates.f_std.begin(), estimates.f_std.end());
  found.variance = largest * largest * ensemble.cell.M;
  if (ensemble.cell.sampling == Sampling::independent || estimates.degrees_of_freedom < 3 ||
      largest == 0)
    return;
  // What stratifying gains, over all times: one time alone is too noisy in so few blocks.
  found.variance *= static_cast<double>(tally.replicas()) * sum_of_squares(estimates.f.sem) /
                    sum_of_squares(estimates.f_std);
}

}  // namespace

Trial probe(Simulator& simulator, const Ensemble& ensemble, double allowed_seconds) {
  const std::vector<Ensemble> sizes = ever_smaller(ensemble);
  std::size_t step = sizes.size() - 1;
  Trial found{.variance = 0};
  try_size(simulator, sizes[step], allowed_seconds, found);
  const double first_slowness = found.slowness;
  double last_growth = 1;
  for (; step > 0; --step) {
    const Cost next = cost_of(sizes[step - 1]);
    const double seconds = found.slowness * next.seconds_per_block * next.lanes / block_size;
    if (seconds > allowed_seconds || next.fast_bytes > most_bytes) break;
    const double before = found.slowness;
    try_size(simulator, sizes[step - 1], allowed_seconds, found);
    last_growth = found.slowness / before;
  }
  const auto steps_taken = static_cast<double>(std::max<std::size_t>(sizes.size() - 1 - step, 1));
  const double growth =
      std::pow(found.slowness / first_slowness, static_cast<double>(step) / steps_taken);
  const double size_ratio = static_cast<double>(ensemble.cell.M) / sizes[step].cell.M;
  // Outbreaks that stay small cost by their initial adopters, and not by M.
  const bool stay_small = last_growth < 0.6 && outbreak_work(ensemble, method_of(ensemble)) > 0;
  found.slowness *= stay_small ? ensemble.cell.initial / size_ratio / sizes[step].cell.initial
                               : std::clamp(growth, 1.0, most_growth);
  found.setup_seconds *= size_ratio;
  // The variance of an outbreak falls with the number of initial adopters, and not with M.
  if (const double initial = ensemble.cell.initial; initial > 0 && ensemble.cell.rates.p == 0) {
    found.variance *= size_ratio * sizes[step].cell.initial / initial;
  }
  found.first_seconds *= size_ratio * std::clamp(growth, 1.0, most_growth);
  return found;
}

double unshared_part(Simulator& simulator, std::span<const Ensemble> cells,
                     double allowed_seconds) {
  const auto count = static_cast<double>(cells.size());
  const std::vector<Ensemble> sizes = ever_smaller(cells.front());
  const auto size = std::find_if(sizes.begin(), sizes.end() - 1, [&](const Ensemble& one) {
    return 4 * count * cost_of(one).seconds_per_block < allowed_seconds;
  });
  const Cost cost = cost_of(*size);
  // A file's network has only its own size. Then a third is typical.
  if (count * cost.seconds_per_block > 10 * allowed_seconds || cost.fast_bytes > most_bytes)
    return cost.lanes == 1 ? 1 : 1.0 / 3;
  std::vector<Ensemble> smaller(cells.begin(), cells.end());
  std::vector<Tally> tallies(cells.size());
  std::vector<Target> targets;
  for (std::size_t n = 0; n < smaller.size(); ++n) {
    shrink(smaller[n], size->cell.M);
    ready_for_trial(smaller[n].cell);
    targets.push_back({smaller[n], tallies[n]});
  }
  if (bundles_of(smaller).size() > 1) return 1;
  const auto seconds_for = [&](std::span<const Target> some, std::uint64_t block) {
    const double start = thread_seconds();
    simulator.run(some, block * block_size, (block + 1) * block_size);
    return thread_seconds() - start;
  };
  seconds_for(targets, 0);  // touches the memory
  const double together = seconds_for(targets, 1);
  seconds_for(std::span(targets).first(1), 2);
  double alone = 0;
  for (std::size_t n = 0; n < targets.size(); ++n)
    alone += seconds_for(std::span(targets).subspan(n, 1), 3 + n);
  // together / alone = part + (1 - part) / count
  return std::clamp((count * together / alone - 1) / (count - 1), 0.05, 1.0);
}

}  // namespace bassir
