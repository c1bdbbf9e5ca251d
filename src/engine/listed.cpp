#include <variant>

#include "engine/engine.hpp"
#include "engine/events.hpp"
#include "engine/sweeps.hpp"
#include "network/catalog.hpp"

namespace bassir {
namespace {

/// Whether the sweeps can take the cell, and so a whole block at a time.
bool can_sweep(const Ensemble& ensemble, Method method) {
  return method == Method::listed && ensemble.cell.rates.r_nl == 0;
}

/// Runs blocks on a network with listed edges: by sweeps where they pay, else by events.
class ListedEngine : public Engine {
 public:
  explicit ListedEngine(const SimulatorOptions& options)
      : options_(options), sweeps_(options.instruction_set, options.stop) {}

  void run(std::span<SampleCounter> cells, Lanes lanes, std::uint32_t width) override {
    find_topology(cells.front().ensemble(), static_cast<std::uint32_t>(lanes.block));
    for (SampleCounter& counter : cells) run_cell(counter, lanes, width);
  }

 private:
  void find_topology(const Ensemble& ensemble, std::uint32_t block) {
    if (!ensemble.cell.network_redrawn) {
      if (!topology_) topology_ = options_.graphs->get(ensemble, options_.stop);
    } else if (!topology_ || block_ != block) {
      topology_.reset();
      block_ = block;
      topology_ = std::make_shared<Topology>(ensemble, block, options_.stop);
    }
  }

  void run_cell(SampleCounter& counter, Lanes lanes, std::uint32_t width) {
    const Ensemble& ensemble = counter.ensemble();
    if (ensemble.cell != cell_) {
      cell_ = ensemble.cell;
      method_ = method_of(ensemble);
      events_ = std::monostate();
      resting_replicas_ = 0;
    }
    counter.counts().connected = topology_->connected();
    const bool sweeps = options_.may_sweep && can_sweep(ensemble, method_);
    const bool fine = method_ == Method::fine_events;
    Clocks clocks(ensemble, options_.instruction_set, counter.horizon(), fine);
    if (sweeps && width == block_size && try_sweeps(clocks, lanes.replica(0), width)) {
      return counter.count(clocks.arrays(), 0, block_size);
    }
    for (std::uint32_t lane = lanes.first; lane < lanes.end; ++lane) {
      if (!sweeps || width > 1 || !try_sweeps(clocks, lanes.replica(lane), 1)) {
        --resting_replicas_;
        clocks.start(*topology_, lanes.replica(lane), 1, storage_);
        fine ? solve_by_events<FineTime>(ensemble, clocks)
             : solve_by_events<float>(ensemble, clocks);
      }
      counter.count(clocks.arrays(), lane, 1);
    }
  }

  bool try_sweeps(Clocks& clocks, std::uint32_t replica, std::uint32_t width) {
    if (resting_replicas_ > 0) return false;
    events_ = std::monostate();
    clocks.start(*topology_, replica, width, storage_);
    if (sweeps_.solve(*topology_, clocks)) return true;
    resting_replicas_ = 16 * std::int64_t{width};
    return false;
  }

  template <class Time>
  void solve_by_events(const Ensemble& ensemble, Clocks& clocks) {
    auto* events = std::get_if<Events<Time>>(&events_);
    if (events == nullptr) events = &events_.emplace<Events<Time>>(ensemble, options_.stop);
    events->solve(*topology_, clocks);
  }

  SimulatorOptions options_;
  std::shared_ptr<const Topology> topology_;
  std::uint32_t block_ = 0;  ///< whose network that is, if it is redrawn
  Cell cell_;                ///< that the rest is for
  Method method_ = Method::listed;
  Sweeps sweeps_;
  std::variant<std::monostate, Events<float>, Events<FineTime>> events_;
  Buffer<float> storage_;
  /// Where the sweeps gave up they would again, so they rest for this many replicas.
  std::int64_t resting_replicas_ = 0;
};

Cost listed_cost(const Ensemble& ensemble) {
  const Cell& cell = ensemble.cell;
  const NetworkSpec& network = ensemble.network;
  const Method method = method_of(ensemble);
  const bool sweeps = can_sweep(ensemble, method), fine = method == Method::fine_events;
  const std::uint64_t edges = listed_edges(network, cell.M);
  const bool directed = entry_of(network).is_directed(network);
  // The edges unless the user's network holds them already, the arcs out of each node, and k_j.
  const std::uint64_t graph = (network.given ? 0 : edges * sizeof(Edge)) +
                              edges * (directed ? 1 : 2) * sizeof(Arc) + 8 * std::uint64_t{cell.M};
  const std::uint64_t own_graph = cell.network_redrawn ? graph : 0;
  const auto bytes_for = [&](std::uint32_t width) {
    return own_graph + Clocks::size_for(ensemble, width) * sizeof(float) +
           (sweeps ? Sweeps::bytes_per_node * cell.M : 0);
  };
  // One replica at a time needs room for the events, should the sweeps give up.
  const std::uint64_t least = bytes_for(1) + (fine ? Events<FineTime>::bytes_for(ensemble)
                                                   : Events<float>::bytes_for(ensemble));
  const double sweeping =
      cell.M * (cell.heterogeneity.eta > 0 ? 3.0 : 1.5) + 1.6 * static_cast<double>(edges);
  Cost cost = sweeps ? side_by_side(least, bytes_for(block_size), sweeping)
                     : one_by_one(least, sweeping * (fine ? 100 : 30));
  cost.shared_bytes = graph - own_graph;
  return cost;
}

}  // namespace

const EngineEntry listed_engine = {listed_cost, make_engine<ListedEngine>};

}  // namespace bassir
