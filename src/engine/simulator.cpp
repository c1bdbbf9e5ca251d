#include "engine/simulator.hpp"

#include <algorithm>
#include <variant>

#include "engine/complete.hpp"
#include "engine/cost.hpp"
#include "engine/graph_cache.hpp"
#include "engine/listed.hpp"
#include "engine/thresholds.hpp"

namespace bassir {

std::shared_ptr<GraphCache> make_graph_cache() { return std::make_shared<GraphCache>(); }

struct Simulator::Engines {
  explicit Engines(SimulatorOptions given) : options(std::move(given)) {}

  /// Only one engine at a time holds memory.
  template <class Engine, class... More>
  Engine& use(More... more) {
    if (auto* current = std::get_if<Engine>(&engine)) return *current;
    return engine.emplace<Engine>(options.instruction_set, options.stop, more...);
  }

  /// Lets go of the last cell's memory if this one has another network.
  void turn_to(const Ensemble& ensemble) {
    NetworkKey wanted = network_key(ensemble);
    if (wanted == network) return;
    engine = std::monostate();
    topology.reset();
    network = std::move(wanted);
  }

  void run_block(const Ensemble& ensemble, const SampleCounter& counter, std::uint32_t width) {
    counter.clear(counts);
    if (ensemble.network.type == NetworkType::complete) {
      counts.connected = true;
      if (CompleteEngine::suits(ensemble)) {
        use<CompleteEngine>().run(ensemble, counter, width, counts);
      } else {
        use<ThresholdEngine>().run(ensemble, counter, counts);
      }
      return;
    }
    if (ensemble.cell.network_redrawn) {
      topology.reset();
      topology = std::make_shared<Topology>(ensemble, static_cast<std::uint32_t>(counts.block));
    } else if (!topology) {
      topology = options.graphs->get(ensemble);
    }
    counts.connected = topology->connected();
    use<ListedEngine>(options.may_sweep).run(ensemble, *topology, counter, width, counts);
  }

  SimulatorOptions options;
  NetworkKey network;
  std::shared_ptr<const Topology> topology;
  std::variant<std::monostate, ListedEngine, CompleteEngine, ThresholdEngine> engine;
  BlockCounts counts;
};

Simulator::Simulator(SimulatorOptions options)
    : engines_(std::make_unique<Engines>(std::move(options))) {}
Simulator::Simulator(Simulator&&) noexcept = default;
Simulator& Simulator::operator=(Simulator&&) noexcept = default;
Simulator::~Simulator() = default;

void Simulator::run(const Ensemble& ensemble, std::uint64_t first, std::uint64_t end,
                    Tally& tally) {
  const SimulatorOptions& options = engines_->options;
  const SampleCounter counter(ensemble.cell.times, options.instruction_set);
  const std::uint32_t width = cost_of(ensemble).fast_bytes <= options.memory_bytes ? block_size : 1;
  engines_->turn_to(ensemble);
  BlockCounts& counts = engines_->counts;
  for (std::uint64_t replica = first; replica < end;
       replica += counts.end_lane - counts.first_lane) {
    counts.block = replica / block_size;
    counts.first_lane = replica % block_size;
    counts.end_lane = static_cast<std::uint32_t>(
        std::min<std::uint64_t>(block_size, end - counts.block * block_size));
    engines_->run_block(ensemble, counter, width);
    tally.add(ensemble.cell, counts, ensemble.keep);
  }
}

}  // namespace bassir
