#include "engine/simulator.hpp"

#include <algorithm>
#include <stdexcept>

namespace bassir {
namespace {

const EngineEntry& engine_for(const Ensemble& ensemble) {
  switch (method_of(ensemble)) {
    case Method::chain:
      return complete_engine;
    case Method::thresholds:
      return thresholds_engine;
    case Method::direct:
      return direct_engine;
    case Method::listed:
    case Method::fine_events:
      break;
  }
  return listed_engine;
}

}  // namespace

Cost cost_of(const Ensemble& ensemble) {
  Cost cost = engine_for(ensemble).cost(ensemble);
  // Each sample has a block's counts, and its part of the table that finds a sample.
  const std::uint64_t samples = ensemble.cell.times.size();
  cost.least_bytes += 200 * samples;
  cost.fast_bytes += 200 * samples;
  cost.seconds_per_block += 30e-9 * static_cast<double>(samples);
  return cost;
}

void Simulator::run(std::span<const Target> cells, std::uint64_t first, std::uint64_t end,
                    const std::function<void()>& on_progress) {
  std::vector<SampleCounter> counters;
  std::uint32_t width = block_size;
  for (const auto& [ensemble, tally] : cells) {
    std::pair purpose(network_key(ensemble), method_of(ensemble));
    if (!engine_ || purpose != purpose_) {
      if (!counters.empty()) throw std::logic_error("these cells cannot run together");
      engine_ = engine_for(ensemble).make(options_);
      purpose_ = std::move(purpose);
    }
    if (cost_of(ensemble).fast_bytes > options_.memory_bytes) width = 1;
    counters.emplace_back(ensemble, tally, options_.instruction_set, options_.stop, on_progress);
  }
  while (first < end && !cells.empty()) {
    const std::uint64_t block = first / block_size;
    const Lanes lanes = {
        block, static_cast<std::uint32_t>(first % block_size),
        static_cast<std::uint32_t>(std::min<std::uint64_t>(block_size, end - block * block_size))};
    for (SampleCounter& counter : counters) counter.start(lanes);
    engine_->run(counters, lanes, width);
    first += lanes.end - lanes.first;
  }
}

}  // namespace bassir
