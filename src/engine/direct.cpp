#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <optional>
#include <queue>

#include "base/stop.hpp"
#include "engine/buffer.hpp"
#include "engine/engine.hpp"
#include "engine/event_queue.hpp"
#include "engine/initial_adopters.hpp"
#include "engine/rate_source.hpp"
#include "engine/segment_map.hpp"

namespace bassir {
namespace {

/// The first of the causes that are recoveries.
constexpr std::size_t first_recovery = 2;

/// The random numbers of a replica's steps.
class Steps {
 public:
  Steps(const Variates& variates, Seed seed, std::uint32_t replica)
      : variates_(variates), seed_(seed), replica_(replica) {}

  void next() {
    if (++at_ < chunk) return;
    const Items steps = {drawn_, chunk};
    variates_.exponentials(
        {.seed = seed_, .purpose = Purpose::direct_wait, .replica = replica_, .fine = true}, steps,
        {}, waits_.data());
    const Items pairs = {2 * steps.first, 2 * chunk};
    variates_.words({seed_, Purpose::direct_cause, replica_}, pairs, causes_.data());
    variates_.words({seed_, Purpose::direct_node, replica_}, pairs, nodes_.data());
    drawn_ += chunk;
    at_ = 0;
  }

  double wait() const { return waits_[at_]; }
  double cause() const { return fraction(causes_); }
  double node() const { return fraction(nodes_); }

 private:
  static constexpr std::uint32_t chunk = 64;
  using Pairs = std::array<std::uint32_t, 2 * chunk + overrun>;

  /// Uniform on [0, 1), with 53 bits.
  double fraction(const Pairs& words) const {
    return static_cast<double>(std::uint64_t{words[2 * at_]} << 21U | words[2 * at_ + 1] >> 11U) *
           0x1p-53;
  }

  alignas(64) std::array<float, chunk + overrun> waits_{};
  alignas(64) Pairs causes_{};
  alignas(64) Pairs nodes_{};
  const Variates& variates_;
  Seed seed_;
  std::size_t at_ = chunk;
  std::uint32_t replica_;
  std::uint32_t drawn_ = 0;
};

/// The rate that holds `point`, when they are laid end to end. Never one of 0, however it rounds.
std::size_t cause_at(double point, const std::array<double, 4>& rates) {
  std::size_t cause = 0;
  for (std::size_t next = 0; next < rates.size() && point >= 0; point -= rates[next++]) {
    if (rates[next] > 0) cause = next;
  }
  return cause;
}

/// What is due at a set time: the end of a campaign's period, or of a spell that is not
/// exponential.
class Agenda {
 public:
  explicit Agenda(const Cell& cell)
      : period_(cell.timetable().periods().data()),
        keeps_time_(cell.has_campaign() || !cell.has_exponential_spells()) {
    plan_turn();
  }

  const Period& period() const { return *period_; }
  void plan_recovery(float spell) {
    if (spell < never) due_.push({now_ + spell, 0, by_recovery});
  }

  /// Moves the time on by the wait, or else to what is due sooner, and returns the cause of that.
  std::optional<std::uint32_t> pass(double wait, double& t) {
    if (due_.empty() || wait <= due_.top().time - now_) {
      t += wait;
      if (keeps_time_) now_ = now_ + static_cast<float>(std::min(wait, 2 * largest_scale));
      if (!due_.empty()) now_ = std::min(now_, due_.top().time);
      return std::nullopt;
    }
    const Event<FineTime> event = due_.top();
    due_.pop();
    t += event.time - now_;
    now_ = event.time;
    if (event.cause == by_recovery) return event.cause;
    // A sample at this very time comes before all that the next period brings.
    t = std::nextafter(period_++->end, never);
    plan_turn();
    return event.cause;
  }

 private:
  void plan_turn() {
    if (std::isfinite(period_->end)) due_.push({FineTime(period_->end), 0, by_advertising});
  }

  const Period* period_;
  bool keeps_time_;
  FineTime now_;
  std::priority_queue<Event<FineTime>, std::vector<Event<FineTime>>, std::greater<>> due_;
};

/// By cause of an event: the sums of p_j and q_j over susceptible nodes, and of r_j and 1 over
/// contagious ones.
using RateSums = std::array<double, 4>;

/// The complete network by Gillespie's direct method, one replica at a time. What happens next is
/// decided by the rates alone, in double precision, so they may be any distance apart.
class DirectEngine : public Engine {
 public:
  explicit DirectEngine(const SimulatorOptions& options)
      : variates_(options.instruction_set),
        stop_(options.stop),
        initial_(stop_),
        map_(options.instruction_set, stop_) {}

  void run(std::span<Recorder> cells, Lanes lanes, Width) override {
    for (Recorder& recorder : cells) {
      recorder.start(lanes);
      segments_ = map_.of(recorder.ensemble(), lanes.block);
      for (std::uint32_t lane = lanes.first; lane < lanes.end; ++lane) {
        lists_adopters_ = recorder.halts().size() > 1;
        lane_ = lane;
        by_segment_.assign(recorder.ensemble().cell.segments().size(), 0);
        draw_rates(recorder.ensemble(), lanes.replica(lane));
        draw_spells(recorder.ensemble(), lanes.replica(lane));
        simulate_replica(recorder, lane);
        recorder.finish_up_to(lane + 1);
      }
    }
  }

 private:
  void draw_rates(const Ensemble& ensemble, std::uint32_t replica);
  void draw_spells(const Ensemble& ensemble, std::uint32_t replica);
  void simulate_replica(Recorder& recorder, std::uint32_t lane);
  std::size_t change_a_node(std::size_t cause, double fraction);
  RateSums adopt(std::size_t node);
  void add_up(std::size_t parent);

  Variates variates_;
  const std::atomic<bool>* stop_;
  InitialAdopters initial_;
  SegmentMap map_;
  const std::uint8_t* segments_ = nullptr;
  std::vector<std::uint32_t> by_segment_;  ///< the adopters
  /// Entry n is the sum of 2n and 2n + 1, and node j is entry M + j. Empty if rates are equal.
  /// Sums are never subtracted from, which would lose a small rate beside a large one.
  std::vector<RateSums> tree_;
  std::vector<float> r_;
  /// Unless they are exponential: by node, or without the tree in the order of adoption.
  Buffer<float> spells_;
  std::vector<std::uint32_t> adopters_;  ///< only with the tree, and for a snapshot
  bool lists_adopters_ = false;
  std::uint32_t lane_ = 0;
};

void DirectEngine::draw_rates(const Ensemble& ensemble, std::uint32_t replica) {
  tree_.clear();
  if (has_equal_rates(ensemble)) return;
  const std::uint32_t M = ensemble.cell.M;
  clear_with_room(tree_, 2 * std::size_t{M}, stop_);
  clear_with_room(r_, M, stop_);
  each_stretch(M, stop_, [&](std::size_t, std::size_t end) { tree_.resize(end); });
  clear_with_room(adopters_, lists_adopters_ ? M : 0, stop_);
  const LaneBits* initial = initial_.of(ensemble, replica / block_size);
  alignas(64) Chunk p, q, r;
  for (std::uint32_t first = 0; first < M; first += chunk_values) {
    throw_if_stopped(stop_);
    const Items nodes = {first, std::min(chunk_values, M - first)};
    RateSource::p_of(ensemble).among(segments_).fill(variates_, replica, 1, nodes, p.data());
    RateSource::q_of(ensemble).among(segments_).fill(variates_, replica, 1, nodes, q.data());
    RateSource::r_of(ensemble).among(segments_).fill(variates_, replica, 1, nodes, r.data());
    for (std::uint32_t j = 0; j < nodes.count; ++j) {
      r_.push_back(r[j]);
      tree_.push_back(is_initial(initial, first + j, replica) ? adopt(first + j)
                                                              : RateSums{p[j], q[j], 0, 0});
    }
  }
  each_index(M - 1, stop_, [&](std::size_t n) { add_up(M - 1 - n); });
}

void DirectEngine::draw_spells(const Ensemble& ensemble, std::uint32_t replica) {
  if (ensemble.cell.has_exponential_spells()) return;
  const std::uint32_t M = ensemble.cell.M;
  spells_.resize(M + overrun);
  const RateSource r = RateSource::r_of(ensemble).among(segments_);
  for (std::uint32_t first = 0; first < M; first += chunk_values) {
    throw_if_stopped(stop_);
    r.draw_clocks(variates_, {ensemble.seed, Purpose::recovery, replica},
                  {first, std::min(chunk_values, M - first)}, never, spells_.data() + first);
  }
}

void DirectEngine::simulate_replica(Recorder& recorder, std::uint32_t lane) {
  const Ensemble& ensemble = recorder.ensemble();
  BlockCounts& counts = recorder.counts();
  const Cell& cell = ensemble.cell;
  const auto& [p, q, r, r_nl] = cell.rates;
  const double per_neighbour = 1.0 / complete_k(cell);
  Steps steps(variates_, ensemble.seed, counts.lanes.replica(lane));
  std::uint32_t adopted = cell.initial, R = 0, advertised = 0;
  double t = 0;
  auto halt = recorder.halts().begin();
  const double last_time = cell.last_time();
  Agenda agenda(cell);
  const bool has_spells = !cell.has_exponential_spells();
  each_index(has_spells ? cell.M : 0, stop_, [&](std::size_t j) {
    if (tree_.empty() ? j < adopted : tree_[cell.M + j][3] > 0)
      agenda.plan_recovery(spells_.data()[j]);
  });
  for (std::size_t sample = 0;;) {
    throw_if_stopped(stop_);
    steps.next();
    const double S = cell.M - adopted, I = adopted - R;
    RateSums rates = tree_.empty() ? RateSums{S * p, S * q, I * r, I} : tree_[1];
    rates[0] *= agenda.period().p;
    rates[1] *= I * per_neighbour * agenda.period().q;
    if (has_spells) rates[2] = 0;
    rates[3] *= r_nl * R * per_neighbour;
    const double total = std::accumulate(rates.begin(), rates.end(), 0.0);
    const auto due = agenda.pass(steps.wait() / total, t);  // t is infinite if nothing can happen
    for (; sample < cell.times.size() && cell.times[sample] < t; ++sample) {
      counts.adopted[sample * block_size + lane] = adopted;
      counts.recovered[sample * block_size + lane] = R;
      if (cell.causes) counts.advertised[sample * block_size + lane] = advertised;
      for (std::size_t n = 0; n < by_segment_.size(); ++n)
        counts.by_segment[(n * cell.times.size() + sample) * block_size + lane] = by_segment_[n];
    }
    for (; halt->time < t; ++halt) {
      Snapshot snapshot = {lane, adopted};
      if (!tree_.empty()) snapshot.adopters = adopters_;
      halt->observer->read(halt->number, snapshot);
    }
    if (t > last_time) return;
    if (due == by_recovery) ++R;
    if (due) continue;

    const std::size_t cause = cause_at(steps.cause() * total, rates);
    const std::size_t node = tree_.empty() ? adopted : change_a_node(cause, steps.node());
    ++(cause < first_recovery ? adopted : R);
    advertised += cause == 0 ? 1 : 0;
    if (has_spells) agenda.plan_recovery(spells_.data()[node]);
  }
}

/// Chooses the node in proportion to its part in the sum of that cause, and returns it.
std::size_t DirectEngine::change_a_node(std::size_t cause, double fraction) {
  const std::size_t M = r_.size();
  double point = fraction * tree_[1][cause];
  std::size_t n = 1;
  while (n < M) {
    n *= 2;
    if (point >= tree_[n][cause] && tree_[n + 1][cause] > 0) point -= tree_[n++][cause];
  }
  tree_[n] = cause < first_recovery ? adopt(n - M) : RateSums{};
  for (std::size_t parent = n / 2; parent > 0; parent /= 2) add_up(parent);
  return n - M;
}

/// Returns the node's new entry.
RateSums DirectEngine::adopt(std::size_t node) {
  if (lists_adopters_) adopters_.push_back(static_cast<std::uint32_t>(node));
  if (segments_ != nullptr) ++by_segment_[segments_[node * block_size + lane_]];
  return {0, 0, r_[node], 1};
}

void DirectEngine::add_up(std::size_t parent) {
  std::transform(tree_[2 * parent].begin(), tree_[2 * parent].end(), tree_[2 * parent + 1].begin(),
                 tree_[parent].begin(), std::plus<>());
}

Cost direct_cost(const Ensemble& ensemble) {
  const std::uint32_t M = ensemble.cell.M;
  // The agenda may just have doubled.
  const std::uint64_t of_spells =
      ensemble.cell.has_exponential_spells() ? 0 : sizeof(float) + 3 * sizeof(Event<FineTime>);
  if (has_equal_rates(ensemble)) return one_by_one(M * of_spells, (of_spells > 0 ? 200.0 : 60) * M);
  return one_by_one(M * (2 * sizeof(RateSums) + sizeof(float) + of_spells), 500.0 * M);
}

}  // namespace

const EngineEntry direct_engine = {direct_cost, make_engine<DirectEngine>};

}  // namespace bassir
