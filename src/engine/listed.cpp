#include <bit>
#include <map>
#include <utility>
#include <variant>

#include "base/stop.hpp"
#include "engine/events.hpp"
#include "engine/initial_adopters.hpp"
#include "engine/outbreaks.hpp"
#include "engine/plan.hpp"
#include "engine/rounds.hpp"
#include "engine/segment_map.hpp"
#include "engine/sweeps.hpp"
#include "model/keys.hpp"

namespace bassir {
namespace {

struct ByEveryKey {
  Keys none = {};
  bool operator()(const Cell& a, const Cell& b) const { return none.compare_without(a, b) < 0; }
};

/// What the blocks of a cell have shown so far.
struct History {
  std::uint32_t resting_replicas = 0;  ///< for the events to take, since the solver gave up
  /// The work that `Outbreaks` may spend, in blocks of the other solver. It grows with what they
  /// save.
  double credit = tuning::outbreaks_first_try;
  std::vector<Reached> initial = {};  ///< kept where they are the same in every block
};

/// Carries out the plan for a bundle on a network with listed edges, block by block.
class ListedEngine : public Engine {
 public:
  explicit ListedEngine(const SimulatorOptions& options)
      : options_(options),
        sweeps_(options.instruction_set, options.stop),
        rounds_(options.instruction_set, options.stop),
        outbreaks_(options.stop),
        initial_(options.stop),
        segments_(options.instruction_set, options.stop) {}

  void plan(std::span<const Recorder> cells, Width width) override {
    method_ = method_of(cells.front().ensemble());
    steps_ = plan_bundle(cells, method_, width, options_.solver);
    if (!width.shares) shared_ = {};
    if (histories_.size() > most_histories) histories_.clear();
    history_.clear();
    for (const Recorder& cell : cells) history_.push_back(&histories_[cell.ensemble().cell]);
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
      if (steps_[n].outbreak_work > 0 && solve_outbreaks(recorder, n)) continue;
      const Solver solver = width.lanes == block_size ? solver_for(n) : Solver::events;
      if (solver == Solver::rounds && lanes.end - first > tuning::rounds_least_lanes) {
        solve_by_rounds(recorder, n);
      } else if (solver == Solver::rounds || solver == Solver::events ||
                 !solve_block(cells, n, width)) {
        for (std::uint32_t lane = first; lane < lanes.end; ++lane)
          solve_replica(recorder, n, lanes.replica(lane), width.lanes == 1);
      }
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

  Solver solver_for(std::size_t n) const {
    return history_[n]->resting_replicas > 0 ? Solver::events : steps_[n].solver;
  }

  void drop_shortlist_unless(bool is_needed) {
    if (!is_needed) shortlist_.reset();
  }

  /// The cell's clocks, with nothing drawn yet.
  Clocks start_clocks(const Ensemble& ensemble, float horizon, Drawing drawing,
                      Buffer<float>& storage) {
    Clocks clocks(ensemble, options_.instruction_set, horizon, method_ == Method::fine_events);
    drawing.initial = initial_.of(ensemble, drawing.replica / block_size, topology_.get());
    drawing.segments = segments_.of(ensemble, drawing.replica / block_size, topology_.get());
    clocks.start(*topology_, drawing, storage);
    return clocks;
  }

  void record(Recorder& recorder, Outcome outcome) const {
    if (names_nodes(recorder.ensemble().cell)) outcome.numbers = topology_->numbers().data();
    recorder.record(outcome);
  }

  /// False if they grew too large, or were not worth a try.
  bool solve_outbreaks(Recorder& recorder, std::size_t n) {
    const Ensemble& ensemble = recorder.ensemble();
    auto& [resting_replicas, credit, initial] = *history_[n];
    const double may_spend = std::exchange(credit, credit + tuning::outbreaks_retries);
    if (may_spend < tuning::outbreaks_first_try) return false;
    if (initial.empty() || ensemble.cell.seeding == Seeding::random ||
        ensemble.cell.network_redrawn) {
      const LaneBits* lanes =
          initial_.of(ensemble, whole_block_.replica / block_size, topology_.get());
      initial.clear();
      for (const std::uint32_t node : initial_.listed()) {
        for (std::uint32_t bits = lanes[node]; bits != 0; bits &= bits - 1)
          initial.push_back({node, static_cast<std::uint32_t>(std::countr_zero(bits))});
      }
    }
    const auto block_work = static_cast<double>(steps_[n].outbreak_work);
    const std::int64_t allowed =
        std::min(static_cast<std::int64_t>(std::min(may_spend, 1.0) * block_work),
                 tuning::outbreaks_most_work);
    std::int64_t left = allowed;
    Clocks clocks(ensemble, options_.instruction_set, recorder.samples().horizon());
    const std::uint8_t* segments =
        segments_.of(ensemble, whole_block_.replica / block_size, topology_.get());
    clocks.turn_to(*topology_, {.replica = whole_block_.replica, .segments = segments});
    const bool is_solved = outbreaks_.solve(*topology_, clocks, initial, left);
    const double spent =
        static_cast<double>(allowed - std::max<std::int64_t>(left, 0)) / block_work;
    credit = std::min(credit + (is_solved ? 1 : 0) - spent, 4.0);
    if (!is_solved) return false;
    record(recorder, {.width = block_size, .segments = segments, .reached = outbreaks_.reached()});
    solved_ = nullptr;
    return true;
  }

  void solve_by_rounds(Recorder& recorder, std::size_t n) {
    const Ensemble& ensemble = recorder.ensemble();
    const float horizon = recorder.samples().horizon();
    Clocks clocks = start_clocks(ensemble, horizon, whole_block_, storage_);
    const LaneBits left =
        rounds_.solve(*topology_, clocks, static_cast<float>(ensemble.cell.rates.r_nl));
    const ClockArrays& block = clocks.arrays();
    for (std::uint32_t bits = left; bits != 0; bits &= bits - 1) {
      const std::uint32_t lane = std::countr_zero(bits);
      Clocks own = start_clocks(ensemble, horizon, {whole_block_.replica + lane}, lane_storage_);
      solve_by_events<float>(ensemble, own);
      each_index(ensemble.cell.M, options_.stop, [&, one = own.arrays()](std::size_t j) {
        block.T[j * block_size + lane] = one.T[j];
        block.D[j * block_size + lane] = one.D[j];
      });
    }
    if (std::popcount<LaneBits>(~left) <= tuning::rounds_least_lanes)
      history_[n]->resting_replicas = tuning::rested_tries * block_size;
    record(recorder, clocks.outcome());
    solved_ = nullptr;
  }

  /// For the cells from `first` on that share it.
  void make_shortlist(std::span<const Recorder> cells, std::size_t first,
                      std::uint64_t spare_bytes) {
    const Graph& graph = topology_->graph();
    const CellPlan& step = steps_[first];
    if (!shortlist_) shortlist_.emplace(options_.instruction_set, options_.stop);
    Stream of_edges = Clocks(cells[first].ensemble(), options_.instruction_set, 0)
                          .stream_for(Purpose::word_of_mouth);
    of_edges.replica = whole_block_.replica;
    of_edges.width = block_size;
    shortlist_->start(graph, of_edges, step.looseness.value(), spare_bytes);
    Drawing nodes_only = whole_block_;
    nodes_only.with_edges = false;
    float horizon = 0;
    for (std::size_t n = first; n < step.list_end; ++n) {
      const bool is_last = n + 1 == step.list_end;
      horizon = std::max(horizon, cells[n].samples().horizon());
      // A cell that follows this one has all its arcs, given the later horizon.
      if (!is_last && steps_[n + 1].follows) continue;
      Clocks clocks =
          start_clocks(cells[n].ensemble(), std::exchange(horizon, 0), nodes_only, storage_);
      clocks.draw_up_to(graph.M, 0, options_.stop);
      shortlist_->admit(clocks.arrays(), cells[n].ensemble().cell.rates.q);
    }
    if (step.list_end > first + 1 || !Shortlist::streams(cells[first].ensemble()))
      drop_shortlist_unless(shortlist_->store());
    listed_until_ = step.list_end;
    solved_ = nullptr;
  }

  bool sweep_block(const Cell& cell, Clocks& clocks) {
    return cell.changes_q() ? sweeps_.solve(*topology_, clocks, paces_of<float>(cell))
                            : sweeps_.solve(*topology_, clocks);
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
    Clocks clocks = start_clocks(recorder.ensemble(), horizon, drawing, storage_);
    // A list for this cell alone has left its nodes' clocks in the storage.
    if (by_shortlist && !(makes_list && n + 1 == step.list_end))
      clocks.draw_up_to(topology_->graph().M, 0, options_.stop);
    if (by_shortlist ? shortlist_ && shortlist_->solve(clocks.arrays())
                     : sweep_block(recorder.ensemble().cell, clocks)) {
      record(recorder, clocks.outcome());
      solved_ = &recorder;
      return true;
    }
    drop_shortlist_unless(!by_shortlist);  // the events need its memory
    history_[n]->resting_replicas = tuning::rested_tries * block_size;
    return false;
  }

  void solve_replica(Recorder& recorder, std::size_t n, std::uint32_t replica, bool may_sweep) {
    const Ensemble& ensemble = recorder.ensemble();
    const auto fresh_clocks = [&] {
      return start_clocks(ensemble, recorder.samples().horizon(), {replica}, storage_);
    };
    solved_ = nullptr;
    Clocks clocks = fresh_clocks();
    const bool sweeps = may_sweep && solver_for(n) == Solver::sweeps && !ensemble.cell.changes_q();
    if (sweeps) events_ = std::monostate();
    if (!sweeps || !sweeps_.solve(*topology_, clocks)) {
      std::uint32_t& resting = history_[n]->resting_replicas;
      resting = sweeps ? tuning::rested_tries : resting - std::min(resting, 1U);
      if (sweeps) clocks = fresh_clocks();
      method_ == Method::fine_events ? solve_by_events<FineTime>(ensemble, clocks)
                                     : solve_by_events<float>(ensemble, clocks);
    }
    record(recorder, clocks.outcome());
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
  static constexpr std::size_t most_histories = 256;
  std::map<Cell, History, ByEveryKey> histories_;
  std::vector<History*> history_;  ///< of each cell of the bundle

  std::shared_ptr<const Topology> topology_;
  std::uint32_t block_ = 0;  ///< whose network that is, if it is redrawn
  Buffer<float> storage_;
  Buffer<float> lane_storage_;  ///< for a lane that the rounds leave
  SharedDraws shared_;
  Drawing whole_block_;
  const Recorder* solved_ = nullptr;  ///< the cell before, if the storage holds its block

  Sweeps sweeps_;
  Rounds rounds_;
  Outbreaks outbreaks_;
  InitialAdopters initial_;
  SegmentMap segments_;
  std::optional<Shortlist> shortlist_;
  std::size_t listed_until_ = 0;  ///< the position past the cells that it serves
  std::variant<std::monostate, Events<float>, Events<FineTime>> events_;
  Cell cell_of_events_;
};

}  // namespace

const EngineEntry listed_engine = {listed_cost, make_engine<ListedEngine>};

}  // namespace bassir
