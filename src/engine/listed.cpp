#include <map>
#include <variant>

#include <utility>
#include "engine/events.hpp"
#include "engine/initial_adopters.hpp"
#include "engine/plan.hpp"
#include "engine/sweeps.hpp"
#include "model/keys.hpp"

namespace bassir {
namespace {

struct ByEveryKey {
  Keys none = {};
  bool operator()(const Cell& a, const Cell& b) const { return none.compare_without(a, b) < 0; }
};

/// Carries out the plan for a bundle on a network with listed edges, block by block.
class ListedEngine : public Engine {
 public:
  explicit ListedEngine(const SimulatorOptions& options)
      : options_(options), sweeps_(options.instruction_set, options.stop), initial_(options.stop) {}

  void plan(std::span<const Recorder> cells, Width width) override {
    method_ = method_of(cells.front().ensemble());
    steps_ = plan_bundle(cells, method_, width, options_.solver);
    if (!width.shares) shared_ = {};
  }

  void run(std::span<Recorder> cells, Lanes lanes, Width width) override {
    find_topology(cells.front().ensemble(), static_cast<std::uint32_t>(lanes.block));
    const Graph& graph = topology_->graph();
    shared_.start_block(graph.M, static_cast<std::uint32_t>(graph.edges.size()));
    whole_block_ = {.replica = lanes.replica(0),
                    .width = block_size,
                    .shared = width.shares ? &shared_ : nullptr};
    listed_until_ = 0;
    solved_ = nullptr;
    for (std::size_t n = 0; n < cells.size(); ++n) {
      Recorder& recorder = cells[n];
      const std::uint32_t first = recorder.start(lanes, topology_->connected());
      if (!width.shares) drop_shortlist_unless(steps_[n].solver == Solver::shortlist);
      const bool is_whole = width.lanes == block_size && solver_for(recorder, n) != Solver::events;
      if (is_whole && solve_block(cells, n, width)) continue;
      for (std::uint32_t lane = first; lane < lanes.end; ++lane)
        solve_replica(recorder, lanes.replica(lane),
                      width.lanes == 1 ? solver_for(recorder, n) : Solver::events);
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

  Solver solver_for(const Recorder& recorder, std::size_t n) const {
    return resting_replicas_.contains(recorder.ensemble().cell) ? Solver::events : steps_[n].solver;
  }

  void drop_shortlist_unless(bool is_needed) {
    if (!is_needed) shortlist_.reset();
  }

  /// The cell's clocks in the storage, with nothing drawn yet.
  Clocks start_clocks(const Ensemble& ensemble, float horizon, Drawing drawing) {
    Clocks clocks(ensemble, options_.instruction_set, horizon, method_ == Method::fine_events);
    drawing.initial = initial_.of(ensemble, drawing.replica / block_size, topology_.get());
    clocks.start(*topology_, drawing, storage_);
    return clocks;
  }

  void record(Recorder& recorder, const ClockArrays& clocks, std::uint32_t lane) const {
    recorder.record(
        {clocks.T, clocks.D, lane, clocks.width,
         names_nodes(recorder.ensemble().cell) ? topology_->numbers().data() : nullptr});
  }

  /// For the cells from `first` on that share it.
  void make_shortlist(std::span<const Recorder> cells, std::size_t first,
                      std::uint64_t spare_bytes) {
    const Graph& graph = topology_->graph();
    const CellPlan& step = steps_[first];
    if (!shortlist_) shortlist_.emplace(options_.instruction_set, options_.stop);
    shortlist_->start(graph.M);
    Drawing nodes_only = whole_block_;
    nodes_only.with_edges = false;
    float horizon = 0;
    for (std::size_t n = first; n < step.list_end; ++n) {
      const bool is_last = n + 1 == step.list_end;
      horizon = std::max(horizon, cells[n].samples().horizon());
      // A cell that follows this one has all its arcs, given the later horizon.
      if (!is_last && steps_[n + 1].follows) continue;
      Clocks clocks = start_clocks(cells[n].ensemble(), std::exchange(horizon, 0), nodes_only);
      clocks.draw_up_to(graph.M, 0, options_.stop);
      shortlist_->admit(clocks.arrays(), cells[n].ensemble().cell.rates.q);
      if (!is_last) continue;
      drop_shortlist_unless(shortlist_->draw(graph, clocks.stream_for(Purpose::word_of_mouth),
                                             step.looseness.value(), spare_bytes));
    }
    listed_until_ = step.list_end;
    solved_ = nullptr;
  }

  /// False if the solver gave up.
  bool solve_block(std::span<Recorder> cells, std::size_t n, Width width) {
    Recorder& recorder = cells[n];
    const CellPlan& step = steps_[n];
    const float horizon = recorder.samples().horizon();
    events_ = std::monostate();
    const bool by_shortlist = step.solver == Solver::shortlist;
    const bool makes_list = by_shortlist && n >= listed_until_;
    if (makes_list) make_shortlist(cells, n, width.spare_bytes);

    Drawing drawing = whole_block_;
    drawing.with_edges = !by_shortlist;
    drawing.goes_on = step.follows && solved_ != nullptr && horizon <= solved_->samples().horizon();
    Clocks clocks = start_clocks(recorder.ensemble(), horizon, drawing);
    // A list for this cell alone has left its nodes' clocks in the storage.
    if (by_shortlist && !(makes_list && n + 1 == step.list_end))
      clocks.draw_up_to(topology_->graph().M, 0, options_.stop);
    if (by_shortlist ? shortlist_ && shortlist_->solve(clocks.arrays())
                     : sweeps_.solve(*topology_, clocks)) {
      record(recorder, clocks.arrays(), 0);
      solved_ = &recorder;
      return true;
    }
    drop_shortlist_unless(!by_shortlist);  // the events need its memory
    resting_replicas_[recorder.ensemble().cell] = tuning::rested_tries * block_size;
    return false;
  }

  void solve_replica(Recorder& recorder, std::uint32_t replica, Solver solver) {
    const Ensemble& ensemble = recorder.ensemble();
    const auto fresh_clocks = [&] {
      return start_clocks(ensemble, recorder.samples().horizon(), {replica});
    };
    solved_ = nullptr;
    if (solver == Solver::sweeps) {
      events_ = std::monostate();
      Clocks clocks = fresh_clocks();
      if (sweeps_.solve(*topology_, clocks))
        return record(recorder, clocks.arrays(), replica % block_size);
      resting_replicas_[ensemble.cell] = tuning::rested_tries;
    }
    const auto resting = resting_replicas_.find(ensemble.cell);
    if (resting != resting_replicas_.end() && --resting->second == 0)
      resting_replicas_.erase(resting);
    Clocks clocks = fresh_clocks();
    method_ == Method::fine_events ? solve_by_events<FineTime>(ensemble, clocks)
                                   : solve_by_events<float>(ensemble, clocks);
    record(recorder, clocks.arrays(), replica % block_size);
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
  Method method_ = Method::listed;
  std::vector<CellPlan> steps_;
  /// Where a solver gave up, the events take so many more replicas.
  std::map<Cell, std::uint32_t, ByEveryKey> resting_replicas_;

  std::shared_ptr<const Topology> topology_;
  std::uint32_t block_ = 0;  ///< whose network that is, if it is redrawn
  Buffer<float> storage_;
  SharedDraws shared_;
  Drawing whole_block_;
  const Recorder* solved_ = nullptr;  ///< the cell before, if the storage holds its block

  Sweeps sweeps_;
  InitialAdopters initial_;
  std::optional<Shortlist> shortlist_;
  std::size_t listed_until_ = 0;  ///< the position past the cells that it serves
  std::variant<std::monostate, Events<float>, Events<FineTime>> events_;
  Cell cell_of_events_;
};

}  // namespace

const EngineEntry listed_engine = {listed_cost, make_engine<ListedEngine>};

}  // namespace bassir
