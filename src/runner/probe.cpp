#include "runner/probe.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "base/error.hpp"
#include "engine/cost.hpp"
#include "runner/clock.hpp"
#include "stats/estimates.hpp"

namespace bassir {
namespace {

constexpr std::uint32_t size_step = 4;
constexpr double smallest_block_seconds = 0.002;  // by the guess
/// Long enough to time, and mostly 128 replicas or more, which give a variance to an eighth.
constexpr double shortest_trial_seconds = 0.004;
constexpr std::uint64_t wanted_blocks = 8;
constexpr std::uint64_t most_bytes = std::uint64_t{1} << 29;
/// A node costs more as the caches overflow, but not without end.
constexpr double most_growth = 2;

/// The cell at its own size, a quarter of that, and so on.
std::vector<Ensemble> ever_smaller(Ensemble ensemble) {
  ensemble.keep = 0;
  std::vector<Ensemble> sizes{ensemble};
  try {
    while (!ensemble.network.given &&
           cost_of(ensemble).seconds_per_block > smallest_block_seconds) {
      // Even, since combs and regular graphs may need that.
      const std::uint32_t even = ensemble.cell.M / size_step / 2 * 2;
      ensemble.cell.M = simulated_size(ensemble.network, even);
      if (ensemble.cell.M >= sizes.back().cell.M) break;
      sizes.push_back(ensemble);
    }
  } catch (const InputError&) {
    // The network's options allow no smaller size.
  }
  return sizes;
}

Finding trial(Simulator& simulator, const Ensemble& ensemble, double allowed_seconds) {
  Tally tally;
  std::uint64_t done = 0;
  const auto time_blocks = [&](std::uint64_t blocks) {
    const double start = thread_seconds();
    simulator.run(ensemble, done * block_size, (done + blocks) * block_size, tally);
    done += blocks;
    return thread_seconds() - start;
  };
  const double first_seconds = time_blocks(1);
  std::uint64_t blocks = 1;
  double seconds = time_blocks(blocks);
  while (seconds < (done < wanted_blocks ? allowed_seconds / 8 : shortest_trial_seconds)) {
    seconds = time_blocks(blocks *= 2);
  }
  seconds /= static_cast<double>(blocks);

  const std::vector<double> spread = estimate(ensemble.cell, tally).f_std;
  const double largest = *std::max_element(spread.begin(), spread.end());
  return {seconds / cost_of(ensemble).seconds_per_block, std::max(0.0, first_seconds - seconds),
          largest * largest * ensemble.cell.M};
}

}  // namespace

Finding probe(Simulator& simulator, const Ensemble& ensemble, double block_seconds) {
  const std::vector<Ensemble> sizes = ever_smaller(ensemble);
  std::size_t step = sizes.size() - 1;
  Finding found = trial(simulator, sizes[step], block_seconds);
  const double first_slowness = found.slowness;
  for (; step > 0; --step) {
    const Cost next = cost_of(sizes[step - 1]);
    if (found.slowness * next.seconds_per_block > block_seconds || next.fast_bytes > most_bytes)
      break;
    found = trial(simulator, sizes[step - 1], block_seconds);
  }
  const auto steps_taken = static_cast<double>(std::max<std::size_t>(sizes.size() - 1 - step, 1));
  const double growth =
      std::pow(found.slowness / first_slowness, static_cast<double>(step) / steps_taken);
  found.slowness *= std::clamp(growth, 1.0, most_growth);
  found.setup_seconds *= static_cast<double>(ensemble.cell.M) / sizes[step].cell.M;
  return found;
}

}  // namespace bassir
