#include "engine/simulator.hpp"

#include <algorithm>
#include <stdexcept>

#include "engine/initial_adopters.hpp"
#include "engine/segment_map.hpp"
#include "engine/support.hpp"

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
  const std::uint64_t beside = bytes_for_initial(ensemble.cell) +
                               SegmentMap::bytes_for(ensemble.cell) +
                               Recorder::bytes_for(ensemble.cell);
  cost.least_bytes += beside;
  cost.fast_bytes += beside;
  cost.seconds_per_block += 30e-9 * static_cast<double>(ensemble.cell.times.size());
  return cost;
}

std::vector<std::vector<std::size_t>> bundles_of(std::span<const Ensemble> ensembles) {
  MapByNetwork<std::map<std::pair<Method, bool>, std::size_t>> numbers;
  std::vector<std::vector<std::size_t>> bundles;
  for (std::size_t i = 0; i < ensembles.size(); ++i) {
    const Ensemble& ensemble = ensembles[i];
    const std::pair way(method_of(ensemble), handles(Solver::sweeps, ensemble.cell));
    const std::size_t number =
        ensemble.network.type == NetworkType::complete
            ? bundles.size()
            : numbers[ensemble].try_emplace(way, bundles.size()).first->second;
    if (number == bundles.size()) bundles.emplace_back();
    bundles[number].push_back(i);
  }
  // Then the factors of heterogeneity are drawn once for each eta, and most cells follow the last.
  const auto place = [&](std::size_t i) {
    const Cell& cell = ensembles[i].cell;
    return std::tuple(cell.heterogeneity, cell.coupling, cell.population.fingerprint(),
                      cell.initial, cell.seeding, cell.adopters.fingerprint(),
                      cell.spell.fingerprint(), cell.campaign.fingerprint(), cell.rates.p,
                      cell.rates.q, -cell.rates.r, i);
  };
  for (auto& bundle : bundles) {
    std::sort(bundle.begin(), bundle.end(),
              [&](std::size_t a, std::size_t b) { return place(a) < place(b); });
  }
  return bundles;
}

void Simulator::run(std::span<const Target> cells, std::uint64_t first, std::uint64_t end,
                    const std::function<void()>& on_progress) {
  if (cells.empty()) return;
  std::vector<Recorder> recorders;
  recorders.reserve(cells.size());
  std::vector<Cost> costs;
  Width width;
  for (const auto& [ensemble, tally] : cells) {
    const Method method = method_of(ensemble);
    if (!engine_ || method != method_ || !share_network(ensemble, network_)) {
      if (!recorders.empty()) throw std::logic_error("these cells cannot run together");
      engine_ = engine_for(ensemble).make(options_);
      method_ = method;
      network_ = ensemble;
    }
    if (costs.emplace_back(cost_of(ensemble)).fast_bytes > options_.memory_bytes) width.lanes = 1;
    recorders.emplace_back(ensemble, tally, desk_, options_.instruction_set, options_.stop,
                           on_progress);
  }
  width.shares = cells.size() > 1 && bytes_to_share(costs) <= options_.memory_bytes;
  std::uint64_t needed = width.shares ? bytes_to_share(costs) : 0;
  for (const Cost& cost : costs) needed = std::max(needed, cost.fast_bytes);
  width.spare_bytes = options_.memory_bytes - std::min(needed, options_.memory_bytes);
  engine_->plan(recorders, width);
  while (first < end) {
    const std::uint64_t block = first / block_size;
    const Lanes lanes = {
        block, static_cast<std::uint32_t>(first % block_size),
        static_cast<std::uint32_t>(std::min<std::uint64_t>(block_size, end - block * block_size))};
    engine_->run(recorders, lanes, width);
    first += lanes.end - lanes.first;
  }
}

}  // namespace bassir
