#include <algorithm>
#include <limits>

#include "base/stop.hpp"
#include "engine/backlog.hpp"
#include "engine/engine.hpp"
#include "engine/event_queue.hpp"
#include "engine/initial_adopters.hpp"

namespace bassir {
namespace {

/// For time, and for the exposures to the contagious and to the recovered.
std::array<QueueSize, 3> queue_sizes_of(const Ensemble& ensemble) {
  const std::uint32_t M = ensemble.cell.M;
  const std::uint32_t exposed = ensemble.cell.rates.r_nl > 0 ? M : 0;
  const Backlog backlog(ensemble);
  return {{{M, backlog.advertising + backlog.recoveries}, {M, M}, {exposed, exposed}}};
}

/// A quantity that rises, and the events that wait for it to reach them.
struct Level {
  EventQueue<float> waiting;
  double value = 0;
  double speed = 0;
  float limit = 0;  ///< not reached before the horizon

  void start(QueueSize size, float new_limit, const std::atomic<bool>* stop) {
    waiting.reset(size, new_limit, stop);
    value = speed = 0;
    limit = new_limit;
  }

  void await(double distance, std::uint32_t node, std::uint32_t cause) {
    const auto threshold = static_cast<float>(value + distance);
    if (threshold < limit) waiting.push({threshold, node, cause});
  }

  double time_to_next() {
    if (speed == 0) return std::numeric_limits<double>::infinity();
    return std::max(0.0, waiting.next_time() - value) / speed;
  }
};

/// The complete network under any spread of rates, one replica at a time, by Sellke's construction.
///
/// All nodes feel the same exposure, the integral of i / k. Node j adopts when that passes its own
/// Exp(q_j) threshold, or when X_j comes. With r_nl, the integral of rho / k ends its contagion
/// likewise.
class ThresholdEngine : public Engine {
 public:
  explicit ThresholdEngine(const SimulatorOptions& options)
      : variates_(options.instruction_set), stop_(options.stop), initial_(stop_) {}

  void run(std::span<Recorder> cells, Lanes lanes, Width) override {
    for (Recorder& recorder : cells) {
      recorder.start(lanes);
      sizes_ = queue_sizes_of(recorder.ensemble());
      for (std::uint32_t lane = lanes.first; lane < lanes.end; ++lane) {
        draw(recorder.ensemble(), lanes.replica(lane), recorder.samples().horizon());
        simulate_replica(recorder.ensemble().cell);
        recorder.record({T_.data(), D_.data(), lane});
      }
    }
  }

 private:
  void draw(const Ensemble& ensemble, std::uint32_t replica, float horizon);
  void simulate_replica(const Cell& cell);

  Variates variates_;
  const std::atomic<bool>* stop_;
  InitialAdopters initial_;
  std::array<QueueSize, 3> sizes_;  ///< for the next three
  Level time_;
  Level contagious_exposure_;
  Level recovered_exposure_;
  Buffer<float> T_;
  Buffer<float> D_;
  Buffer<float> V_;  ///< thresholds for the exposure to the recovered
  std::vector<NodeState> state_;
};

void ThresholdEngine::draw(const Ensemble& ensemble, std::uint32_t replica, float horizon) {
  const std::uint32_t M = ensemble.cell.M;
  const auto r_nl = static_cast<float>(ensemble.cell.rates.r_nl);
  T_.resize(M + overrun);
  D_.resize(M + overrun);
  V_.resize(r_nl > 0 ? M + overrun : 0);
  // An exposure rises no faster than this while there is a node for it to act on.
  const auto most_exposure = static_cast<float>(horizon * full_influence(ensemble));
  time_.start(sizes_[0], horizon, stop_);
  contagious_exposure_.start(sizes_[1], most_exposure, stop_);
  recovered_exposure_.start(sizes_[2], most_exposure, stop_);
  const auto stream = [&](Purpose purpose) { return Stream{ensemble.seed, purpose, replica}; };
  const RateSource p = RateSource::p_of(ensemble);
  const RateSource q = RateSource::q_of(ensemble);
  const RateSource r = RateSource::r_of(ensemble);
  const LaneBits* initial = initial_.of(ensemble, replica / block_size);
  alignas(64) Chunk thresholds;
  for (std::uint32_t first = 0; first < M; first += chunk_values) {
    throw_if_stopped(stop_);
    const Items nodes = {first, std::min(chunk_values, M - first)};
    p.draw_clocks(variates_, stream(Purpose::advertising), nodes, horizon, T_.data() + first);
    start_initial(initial, nodes, replica, 1, T_.data());
    q.draw_clocks(variates_, stream(Purpose::word_of_mouth), nodes, never, thresholds.data());
    r.draw_clocks(variates_, stream(Purpose::recovery), nodes, never, D_.data() + first);
    if (r_nl > 0)
      variates_.exponentials(stream(Purpose::peer_recovery), nodes, {r_nl}, V_.data() + first);
    for (std::uint32_t j = first; j < first + nodes.count; ++j) {
      time_.await(T_.data()[j], j, by_advertising);
      contagious_exposure_.await(thresholds[j - first], j, 0);
    }
  }
}

void ThresholdEngine::simulate_replica(const Cell& cell) {
  const std::array levels = {&time_, &contagious_exposure_, &recovered_exposure_};
  const bool nonlinear = cell.rates.r_nl > 0;
  const double per_neighbour = 1.0 / complete_k(cell);
  float* T = T_.data();
  float* D = D_.data();
  state_.assign(cell.M, NodeState::susceptible);
  time_.speed = 1;
  for (std::uint32_t I = 0, R = 0;;) {
    throw_if_stopped(stop_);
    const std::array waits = {levels[0]->time_to_next(), levels[1]->time_to_next(),
                              levels[2]->time_to_next()};
    const auto* wait = std::min_element(waits.begin(), waits.end());
    if (time_.value + *wait >= time_.limit) return;
    for (Level* level : levels) level->value += level->speed * *wait;
    Event<float> event{};
    levels[wait - waits.begin()]->waiting.pop(event);

    const std::uint32_t j = event.node;
    if (event.cause == by_recovery && state_[j] == NodeState::contagious) {
      state_[j] = NodeState::recovered;
      --I;
      ++R;
      D[j] = std::clamp(static_cast<float>(time_.value - T[j]), 0.0F, D[j]);
    } else if (event.cause != by_recovery && state_[j] == NodeState::susceptible) {
      state_[j] = NodeState::contagious;
      ++I;
      T[j] = static_cast<float>(time_.value);
      time_.await(D[j], j, by_recovery);
      if (nonlinear) recovered_exposure_.await(V_.data()[j], j, by_recovery);
    }
    contagious_exposure_.speed = I * per_neighbour;
    if (nonlinear) recovered_exposure_.speed = R * per_neighbour;
  }
}

Cost thresholds_cost(const Ensemble& ensemble) {
  const std::uint64_t clocks = ensemble.cell.rates.r_nl > 0 ? 3 : 2;
  std::uint64_t bytes = ensemble.cell.M * (clocks * sizeof(float) + sizeof(NodeState));
  for (const QueueSize size : queue_sizes_of(ensemble)) bytes += EventQueue<float>::bytes_for(size);
  return one_by_one(bytes, 150.0 * ensemble.cell.M);
}

}  // namespace

const EngineEntry thresholds_engine = {thresholds_cost, make_engine<ThresholdEngine>};

}  // namespace bassir
