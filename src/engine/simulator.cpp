#include "engine/simulator.hpp"

#include <algorithm>
#include <variant>

#include "engine/complete.hpp"
#include "engine/cost.hpp"
#include "engine/direct.hpp"
#include "engine/graph_cache.hpp"
#include "engine/listed.hpp"
#include "engine/method.hpp"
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

  const Topology& topology_for(const Ensemble& ensemble) {
    if (!ensemble.cell.network_redrawn) {
      if (!topology) topology = options.graphs->get(ensemble, options.stop);
    } else if (!topology || topology_block != counts.block) {
      topology.reset();
      topology_block = static_cast<std::uint32_t>(counts.block);
      topology = std::make_shared<Topology>(ensemble, topology_block, options.stop);
    }
    return *topology;
  }

  /// Sets the lanes of `counts`, and may lower its `end_lane`.
  void run_lanes(const Ensemble& ensemble, Method method, const SampleCounter& counter,
                 std::uint32_t width) {
    counter.clear(counts);
    counts.connected = true;
    switch (method) {
      case Method::chain:
        return use<CompleteEngine>().run(ensemble, counter, width, counts);
      case Method::thresholds:
        return use<ThresholdEngine>().run(ensemble, counter, counts);
      case Method::direct:
        return use<DirectEngine>().run(ensemble, counts);
      case Method::listed:
      case Method::fine_events:
        const Topology& listed = topology_for(ensemble);
        counts.connected = listed.connected();
        use<ListedEngine>(options.may_sweep).run(ensemble, method, listed, counter, width, counts);
    }
  }

  SimulatorOptions options;
  NetworkKey network;
  std::shared_ptr<const Topology> topology;
  std::uint32_t topology_block = 0;
  std::variant<std::monostate, ListedEngine, CompleteEngine, ThresholdEngine, DirectEngine> engine;
  BlockCounts counts;
};

Simulator::Simulator(SimulatorOptions options)
    : engines_(std::make_unique<Engines>(std::move(options))) {}
Simulator::Simulator(Simulator&&) noexcept = default;
Simulator& Simulator::operator=(Simulator&&) noexcept = default;
Simulator::~Simulator() = default;

void Simulator::run(const Ensemble& ensemble, std::uint64_t first, std::uint64_t end, Tally& tally,
                    const std::function<void()>& on_progress) {
  const SimulatorOptions& options = engines_->options;
  const SampleCounter counter(ensemble.cell.times, options.instruction_set, options.stop);
  const Method method = method_of(ensemble);
  const Cost cost = cost_of(ensemble);
  const std::uint32_t width = cost.fast_bytes <= options.memory_bytes ? cost.lanes : 1;
  engines_->turn_to(ensemble);
  BlockCounts& counts = engines_->counts;
  for (std::uint64_t replica = first; replica < end;
       replica += counts.end_lane - counts.first_lane) {
    counts.block = replica / block_size;
    counts.first_lane = replica % block_size;
    counts.end_lane = static_cast<std::uint32_t>(
        std::min<std::uint64_t>(block_size, end - counts.block * block_size));
    engines_->run_lanes(ensemble, method, counter, width);
    tally.add(ensemble.cell, counts, ensemble.keep);
    if (on_progress) on_progress();
  }
}

}  // namespace bassir
