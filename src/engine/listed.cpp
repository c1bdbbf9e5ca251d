#include <optional>
#include <utility>
#include <variant>

#include "engine/engine.hpp"
#include "engine/events.hpp"
#include "engine/seeds.hpp"
#include "engine/shortlist.hpp"
#include "engine/sweeps.hpp"
#include "network/catalog.hpp"

namespace bassir {
namespace {

/// A list for several cells may be so much longer than that of the loosest.
constexpr double most_slack = 1.25;

/// Whether the sweeps can take the cell, and so a whole block at a time.
bool can_sweep(const Ensemble& ensemble, Method method) {
  return method == Method::listed && ensemble.cell.rates.r_nl == 0;
}

/// Runs blocks on a network with listed edges: by sweeps or a shortlist where they pay, else by
/// events. All give the same bits.
class ListedEngine : public Engine {
 public:
  explicit ListedEngine(const SimulatorOptions& options)
      : options_(options), sweeps_(options.instruction_set, options.stop), seeds_(options.stop) {}

  void run(std::span<SampleCounter> cells, Lanes lanes, Width width) override {
    find_topology(cells.front().ensemble(), static_cast<std::uint32_t>(lanes.block));
    if (!method_) method_ = method_of(cells.front().ensemble());
    const Graph& graph = topology_->graph();
    if (!width.shares) shared_ = {};
    shared_.start_block(graph.M, static_cast<std::uint32_t>(graph.edges.size()));
    whole_block_ = {.replica = lanes.replica(0),
                    .width = block_size,
                    .shared = width.shares ? &shared_ : nullptr};
    solved_ = nullptr;
    for (std::size_t n = 0, listed_until = 0; n < cells.size(); ++n) {
      SampleCounter& counter = cells[n];
      const bool whole = width.lanes == block_size && is_ready_to_sweep(counter.ensemble());
      if (whole && n >= listed_until && Shortlist::pays(counter.ensemble())) {
        listed_until = n + make_shortlist(cells.subspan(n, width.shares ? cells.size() - n : 1),
                                          width.spare_bytes);
      }
      if (!width.shares && n >= listed_until) shortlist_.reset();
      counter.start(lanes);
      counter.counts().connected = topology_->connected();
      if (!whole || !solve_block(counter, n < listed_until))
        run_one_by_one(counter, lanes, width.lanes == 1);
    }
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

  Clocks clocks_of(const Ensemble& ensemble, float horizon) const {
    return {ensemble, options_.instruction_set, horizon, method_ == Method::fine_events};
  }

  Drawing seeded(Drawing drawing, const Ensemble& ensemble) {
    drawing.seeds = seeds_.of(ensemble, drawing.replica / block_size, topology_.get());
    return drawing;
  }

  using SweepsKey = std::tuple<Rates, Heterogeneity, std::uint32_t>;
  static SweepsKey sweeps_key(const Cell& cell) {
    return {cell.rates, cell.heterogeneity, cell.initial};
  }

  bool is_ready_to_sweep(const Ensemble& ensemble) const {
    const bool rests = resting_replicas_.contains(sweeps_key(ensemble.cell));
    return options_.may_sweep && can_sweep(ensemble, *method_) && !rests;
  }

  /// For the first cell, and for as many more as leave the list short. Returns their number.
  std::size_t make_shortlist(std::span<const SampleCounter> cells, std::uint64_t spare_bytes) {
    Looseness all(cells.front().ensemble());
    double loosest = all.arcs_into_a_node();
    float horizon = cells.front().horizon();
    std::size_t count = 1;
    for (; count < cells.size() && Shortlist::pays(cells[count].ensemble()); ++count) {
      Looseness wider(cells[count].ensemble());
      loosest = std::max(loosest, wider.arcs_into_a_node());
      wider.widen(all);
      if (wider.arcs_into_a_node() > most_slack * loosest) break;
      all = wider;
    }
    const Graph& graph = topology_->graph();
    events_ = std::monostate();
    if (!shortlist_) shortlist_.emplace(options_.instruction_set, options_.stop);
    shortlist_->start(graph.M);
    for (std::size_t n = 0; n < count; ++n) {
      const Ensemble& ensemble = cells[n].ensemble();
      horizon = std::max(horizon, cells[n].horizon());
      // A cell that follows this one has all its arcs, given the later horizon.
      if (n + 1 < count && follows(cells[n + 1].ensemble().cell, ensemble.cell)) continue;
      Clocks clocks = clocks_of(ensemble, std::exchange(horizon, 0));
      Drawing nodes_only = seeded(whole_block_, ensemble);
      nodes_only.with_edges = false;
      clocks.start(*topology_, nodes_only, storage_);
      clocks.draw_up_to(graph.M, 0, options_.stop);
      shortlist_->admit(clocks.arrays(), ensemble.cell.rates.q);
      if (n + 1 < count) continue;
      if (!shortlist_->draw(graph, clocks.stream_for(Purpose::word_of_mouth), all, spare_bytes))
        shortlist_.reset();
    }
    solved_ = nullptr;
    has_nodes_drawn_ = count == 1;
    return count;
  }

  /// False if it gave up.
  bool solve_block(SampleCounter& counter, bool by_shortlist) {
    const Cell& cell = counter.ensemble().cell;
    Drawing drawing = seeded(whole_block_, counter.ensemble());
    drawing.with_edges = !by_shortlist;
    drawing.goes_on = drawing.shared != nullptr && solved_ != nullptr &&
                      follows(cell, solved_->ensemble().cell) &&
                      counter.horizon() <= solved_->horizon();
    events_ = std::monostate();
    Clocks clocks = clocks_of(counter.ensemble(), counter.horizon());
    clocks.start(*topology_, drawing, storage_);
    if (by_shortlist && !has_nodes_drawn_) clocks.draw_up_to(cell.M, 0, options_.stop);
    if (by_shortlist ? shortlist_ && shortlist_->solve(clocks.arrays())
                     : sweeps_.solve(*topology_, clocks)) {
      counter.count(clocks.arrays(), 0, block_size, topology_.get());
      solved_ = &counter;
      return true;
    }
    if (by_shortlist) shortlist_.reset();  // the events need its memory
    rest(cell, block_size);
    return false;
  }

  void run_one_by_one(SampleCounter& counter, Lanes lanes, bool may_sweep) {
    const Ensemble& ensemble = counter.ensemble();
    Clocks clocks = clocks_of(ensemble, counter.horizon());
    solved_ = nullptr;
    const std::uint32_t first = needs_earlier_lanes(ensemble.cell, lanes.end) ? 0 : lanes.first;
    for (std::uint32_t lane = first; lane < lanes.end; ++lane) {
      const Drawing drawing = seeded({.replica = lanes.replica(lane)}, ensemble);
      if (!may_sweep || !is_ready_to_sweep(ensemble) ||
          !sweep_replica(ensemble.cell, clocks, drawing)) {
        const auto resting = resting_replicas_.find(sweeps_key(ensemble.cell));
        if (resting != resting_replicas_.end() && --resting->second == 0)
          resting_replicas_.erase(resting);
        clocks.start(*topology_, drawing, storage_);
        method_ == Method::fine_events ? solve_by_events<FineTime>(ensemble, clocks)
                                       : solve_by_events<float>(ensemble, clocks);
      }
      counter.count(clocks.arrays(), lane, 1, topology_.get());
    }
  }

  bool sweep_replica(const Cell& cell, Clocks& clocks, const Drawing& drawing) {
    events_ = std::monostate();
    clocks.start(*topology_, drawing, storage_);
    if (sweeps_.solve(*topology_, clocks)) return true;
    rest(cell, 1);
    return false;
  }

  void rest(const Cell& cell, std::uint32_t width) {
    resting_replicas_[sweeps_key(cell)] = 16 * width;
  }

  template <class Time>
  void solve_by_events(const Ensemble& ensemble, Clocks& clocks) {
    if (!std::holds_alternative<Events<Time>>(events_) || ensemble.cell != cell_of_events_) {
      events_.emplace<Events<Time>>(ensemble, options_.stop);
      cell_of_events_ = ensemble.cell;
    }
    std::get<Events<Time>>(events_).solve(*topology_, clocks);
  }

  SimulatorOptions options_;
  std::optional<Method> method_;
  std::shared_ptr<const Topology> topology_;
  std::uint32_t block_ = 0;  ///< whose network that is, if it is redrawn

  Buffer<float> storage_;
  SharedDraws shared_;
  Drawing whole_block_;
  const SampleCounter* solved_ = nullptr;  ///< whose block the storage holds
  Sweeps sweeps_;
  Seeds seeds_;
  std::optional<Shortlist> shortlist_;
  /// The list is for one cell, whose clocks the storage still holds.
  bool has_nodes_drawn_ = false;
  std::variant<std::monostate, Events<float>, Events<FineTime>> events_;
  Cell cell_of_events_;
  /// Where the sweeps gave up they would again, so they rest for this many replicas.
  std::map<SweepsKey, std::uint32_t> resting_replicas_;
};

Cost listed_cost(const Ensemble& ensemble) {
  const Cell& cell = ensemble.cell;
  const NetworkSpec& network = ensemble.network;
  const std::uint64_t M = cell.M, edges = listed_edges(network, cell.M);
  const Method method = method_of(ensemble);
  const bool sweeps = can_sweep(ensemble, method), fine = method == Method::fine_events;
  const bool shortlisted = sweeps && Shortlist::pays(ensemble);
  const bool spreads = cell.heterogeneity.eta > 0;

  // The edges unless the user's network holds them already, k_j, and the arcs out of each node. A
  // shortlist does without those arcs, but drawing a network takes about as much room.
  const std::uint64_t arcs = edges * (entry_of(network).is_directed(network) ? 1 : 2) * sizeof(Arc);
  const std::uint64_t spared = shortlisted && !cell.network_redrawn ? arcs : 0;
  const std::uint64_t graph = (network.given ? 0 : edges * sizeof(Edge)) + 8 * M + arcs - spared;
  const std::uint64_t own_graph = cell.network_redrawn ? graph : 0;
  const auto with_clocks = [&](std::uint32_t width, bool of_edges) {
    return own_graph + Clocks::size_for(ensemble, width, of_edges) * sizeof(float);
  };
  const std::uint64_t of_sweeps = sweeps ? Sweeps::bytes_per_node * M : 0;
  // One replica at a time needs room for the events, should the sweeps give up.
  const std::uint64_t least =
      with_clocks(1, true) + of_sweeps + spared +
      (fine ? Events<FineTime>::bytes_for(ensemble) : Events<float>::bytes_for(ensemble));

  const double node_nanoseconds = cell.M * (spreads ? 3.0 : 1.5);
  const double sweeping = node_nanoseconds + 1.6 * static_cast<double>(edges);
  Cost cost = one_by_one(least, sweeping * (fine ? 100 : 30));
  if (shortlisted) {
    const Looseness looseness(ensemble);
    const std::uint64_t list = Shortlist::bytes_for(cell.M, looseness);
    cost = side_by_side(least, with_clocks(block_size, false) + list,
                        node_nanoseconds + 0.5 * static_cast<double>(edges) +
                            8 * looseness.arcs_into_a_node() * cell.M);
    cost.sharing_bytes = static_cast<std::uint64_t>((most_slack - 1) * static_cast<double>(list));
    cost.by_shortlist = true;
  } else if (sweeps) {
    cost = side_by_side(least, with_clocks(block_size, true) + of_sweeps, sweeping);
  }
  // The unit variates of X and D, and those of three factors.
  if (sweeps) cost.sharing_bytes += (spreads ? 5 : 2) * M * block_size * sizeof(float);
  cost.shared_bytes = graph - own_graph;
  return cost;
}

}  // namespace

const EngineEntry listed_engine = {listed_cost, make_engine<ListedEngine>};

}  // namespace bassir
