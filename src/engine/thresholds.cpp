#include <algorithm>
#include <bit>
#include <limits>
#include <numeric>
#include <utility>

#include "base/stop.hpp"
#include "engine/backlog.hpp"
#include "engine/buffer.hpp"
#include "engine/engine.hpp"
#include "engine/event_queue.hpp"
#include "engine/initial_adopters.hpp"
#include "engine/rate_source.hpp"
#include "engine/segment_map.hpp"

namespace bassir {
namespace {

/// For the recoveries in time, and in the exposure to the recovered.
std::array<QueueSize, 2> queue_sizes_of(const Ensemble& ensemble) {
  const std::uint32_t M = ensemble.cell.M;
  const std::uint32_t exposed = ensemble.cell.rates.r_nl > 0 ? M : 0;
  return {{{M / 2, Backlog(ensemble).recoveries}, {exposed, exposed}}};
}

/// A threshold that a node has from the start.
struct Mark {
  float level;
  std::uint32_t node;
};

/// A mark's node is fetched from memory so many marks early.
constexpr std::uint32_t marks_ahead = 4;

/// Lists the nodes whose `levels` are below `limit`, in the order of those, and of their numbers
/// where they tie. An infinite level ends the list.
void sort_marks(const float* levels, std::uint32_t M, float limit, Buffer<Mark>& sorted,
                Buffer<Mark>& spare, const std::atomic<bool>* stop) {
  for (auto* marks : {&sorted, &spare}) marks->resize(M + 1 + marks_ahead);
  Mark *one = spare.data(), *other = sorted.data();
  std::uint32_t count = 0;
  each_index(M, stop, [&](std::size_t j) {
    one[count] = {levels[j], static_cast<std::uint32_t>(j)};
    count += levels[j] < limit ? 1 : 0;
  });
  // Levels are in the order of their bits, so this sorts by digits of those, from the lowest up.
  constexpr std::uint32_t most_bits = 11;
  const std::uint32_t bits = count < 1000 ? 7 : most_bits;  // either gives an odd number of digits
  for (std::uint32_t shift = 0; shift < 31; shift += bits, std::swap(one, other)) {
    const auto digit = [=](Mark mark) {
      return std::bit_cast<std::uint32_t>(mark.level) >> shift & ((1U << bits) - 1);
    };
    std::array<std::uint32_t, 1U << most_bits> starts;
    const auto end = std::fill_n(starts.begin(), 1U << bits, 0);
    each_index(count, stop, [&, one](std::size_t n) { ++starts[digit(one[n])]; });
    std::exclusive_scan(starts.begin(), end, starts.begin(), 0U);
    each_index(count, stop,
               [&, one, other](std::size_t n) { other[starts[digit(one[n])]++] = one[n]; });
  }
  std::fill_n(one + count, 1 + marks_ahead, Mark{never, 0});
}

/// The time until a quantity that rises at some speed, perhaps 0, reaches a level.
double time_to(float level, double value, double speed) {
  return speed == 0 ? std::numeric_limits<double>::infinity()
                    : std::max(0.0, level - value) / speed;
}

/// The complete network under any spread of rates, one replica at a time, by Sellke's construction.
///
/// All nodes feel the same exposure, the integral of i / k times the factor on q. Node j adopts
/// when that passes its own Exp(q_j) threshold, or when X_j comes. With r_nl, the integral of rho /
/// k ends its contagion likewise.
class ThresholdEngine : public Engine {
 public:
  explicit ThresholdEngine(const SimulatorOptions& options)
      : variates_(options.instruction_set),
        stop_(options.stop),
        initial_(stop_),
        map_(options.instruction_set, stop_) {}

  void run(std::span<Recorder> cells, Lanes lanes, Width) override {
    for (Recorder& recorder : cells) {
      recorder.start(lanes);
      sizes_ = queue_sizes_of(recorder.ensemble());
      segments_ = map_.of(recorder.ensemble(), lanes.block);
      for (std::uint32_t lane = lanes.first; lane < lanes.end; ++lane) {
        draw(recorder.ensemble(), lanes.replica(lane), recorder.samples().horizon());
        const Cell& cell = recorder.ensemble().cell;
        cell.rates.r_nl > 0 ? simulate_replica<true>(cell) : simulate_replica<false>(cell);
        recorder.record({.T = T_.data(),
                         .D = D_.data(),
                         .lane = lane,
                         .X = cell.causes ? X_.data() : nullptr,
                         .segments = segments_});
      }
    }
  }

 private:
  void draw(const Ensemble& ensemble, std::uint32_t replica, float horizon);
  template <bool nonlinear>
  void simulate_replica(const Cell& cell);

  Variates variates_;
  const std::atomic<bool>* stop_;
  InitialAdopters initial_;
  SegmentMap map_;
  const std::uint8_t* segments_ = nullptr;
  float horizon_ = 0;
  float most_peer_exposure_ = 0;  ///< not reached before the horizon
  Buffer<Mark> advertising_, word_of_mouth_, spare_;
  std::array<QueueSize, 2> sizes_;  ///< for the next two
  EventQueue<float> recoveries_, peer_recoveries_;
  Buffer<float> T_;
  Buffer<float> D_;
  Buffer<float> X_;  ///< as in `Outcome`
  Buffer<float> V_;  ///< thresholds for the exposure to the recovered
  std::vector<NodeState> state_;
};

void ThresholdEngine::draw(const Ensemble& ensemble, std::uint32_t replica, float horizon) {
  const std::uint32_t M = ensemble.cell.M;
  const auto r_nl = static_cast<float>(ensemble.cell.rates.r_nl);
  T_.resize(M + overrun);
  D_.resize(M + overrun);
  X_.resize(ensemble.cell.causes ? M + overrun : 0);
  V_.resize(r_nl > 0 ? M + overrun : 0);
  // An exposure rises no faster than this while there is a node for it to act on.
  const double fastest = full_influence(ensemble);
  const auto most_exposure = static_cast<float>(ensemble.cell.timetable().Q(horizon) * fastest);
  most_peer_exposure_ = static_cast<float>(horizon * fastest);
  horizon_ = horizon;
  recoveries_.reset(sizes_[0], horizon, stop_);
  peer_recoveries_.reset(sizes_[1], most_peer_exposure_, stop_);

  const auto stream = [&](Purpose purpose) { return Stream{ensemble.seed, purpose, replica}; };
  const RateSource p = RateSource::p_of(ensemble).among(segments_);
  const RateSource q = RateSource::q_of(ensemble).among(segments_);
  const RateSource r = RateSource::r_of(ensemble).among(segments_);
  const LaneBits* initial = initial_.of(ensemble, replica / block_size);
  const auto each_chunk = [&](const auto& draw_nodes) {
    for (std::uint32_t first = 0; first < M; first += chunk_values) {
      throw_if_stopped(stop_);
      draw_nodes(Items{first, std::min(chunk_values, M - first)});
    }
  };
  each_chunk([&](Items nodes) {
    q.draw_clocks(variates_, stream(Purpose::word_of_mouth), nodes, never, T_.data() + nodes.first);
  });
  sort_marks(T_.data(), M, most_exposure, word_of_mouth_, spare_, stop_);
  each_chunk([&](Items nodes) {
    p.draw_clocks(variates_, stream(Purpose::advertising), nodes, horizon, T_.data() + nodes.first);
    start_initial(initial, nodes, replica, 1, T_.data());
    if (ensemble.cell.causes) std::fill_n(X_.data() + nodes.first, nodes.count, never);
    r.draw_clocks(variates_, stream(Purpose::recovery), nodes, never, D_.data() + nodes.first);
    if (r_nl > 0)
      variates_.exponentials(stream(Purpose::peer_recovery), nodes, {r_nl},
                             V_.data() + nodes.first);
  });
  sort_marks(T_.data(), M, horizon, advertising_, spare_, stop_);
}

template <bool nonlinear>
void ThresholdEngine::simulate_replica(const Cell& cell) {
  const double per_neighbour = 1.0 / complete_k(cell);
  float *T = T_.data(), *D = D_.data();
  state_.assign(cell.M, NodeState::susceptible);
  NodeState* const states = state_.data();
  const Mark *advertised = advertising_.data(), *persuaded = word_of_mouth_.data();
  // The exposures to the contagious and to the recovered, and how fast they rise.
  double time = 0, exposure = 0, peer_exposure = 0, speed = 0, peer_speed = 0;
  float next_recovery = never;
  const Period* period = cell.timetable().periods_of_q().data();
  double until = std::min<double>(period->end, horizon_), pace = period->q * per_neighbour;
  for (std::uint32_t I = 0, R = 0;;) {
    const double on_time = std::max(0.0, std::min(advertised->level, next_recovery) - time);
    const double on_exposure = time_to(persuaded->level, exposure, speed);
    const double on_peers =
        nonlinear ? time_to(peer_recoveries_.next_time(), peer_exposure, peer_speed) : on_time;
    const double first_two = std::min(on_time, on_exposure), wait = std::min(first_two, on_peers);
    if (time + wait >= until) {
      if (until == horizon_) return;
      exposure += speed * (until - time);
      if (nonlinear) peer_exposure += peer_speed * (until - time);
      time = until;
      until = std::min<double>((++period)->end, horizon_);
      pace = period->q * per_neighbour;
      speed = I * pace;
      continue;
    }
    time += wait;
    exposure += speed * wait;
    if (nonlinear) peer_exposure += peer_speed * wait;

    // Of events that tie in time, all but the first wait for nothing, so their order has no effect.
    const bool is_persuaded = on_exposure < on_time, by_peers = on_peers < first_two;
    if (by_peers || (!is_persuaded & (next_recovery < advertised->level))) {
      Event<float> event{};
      (by_peers ? peer_recoveries_ : recoveries_).pop(event);
      next_recovery = recoveries_.next_time();
      const std::uint32_t j = event.node;
      if (std::exchange(states[j], NodeState::recovered) == NodeState::recovered) continue;
      --I;
      ++R;
      D[j] = std::clamp(static_cast<float>(time - T[j]), 0.0F, D[j]);
    } else {
      const std::uint32_t j = (is_persuaded ? persuaded : advertised)->node;
      persuaded += is_persuaded ? 1 : 0;
      advertised += is_persuaded ? 0 : 1;
      const std::uint32_t later = (is_persuaded ? persuaded : advertised)[marks_ahead].node;
      __builtin_prefetch(states + later);
      __builtin_prefetch(D + later);
      __builtin_prefetch(T + later);
      if (states[j] != NodeState::susceptible) continue;
      throw_if_stopped(stop_);
      states[j] = NodeState::contagious;
      ++I;
      T[j] = static_cast<float>(time);
      if (cell.causes && !is_persuaded) X_.data()[j] = T[j];
      if (const auto end = static_cast<float>(time + D[j]); end < horizon_) {
        recoveries_.push({end, j, by_recovery});
        next_recovery = std::min(next_recovery, end);
      }
      const float peer_end = nonlinear ? static_cast<float>(peer_exposure + V_.data()[j]) : never;
      if (peer_end < most_peer_exposure_) peer_recoveries_.push({peer_end, j, by_recovery});
    }
    speed = I * pace;
    if (nonlinear) peer_speed = R * per_neighbour;
  }
}

Cost thresholds_cost(const Ensemble& ensemble) {
  const std::uint64_t clocks =
      (ensemble.cell.rates.r_nl > 0 ? 3 : 2) + (ensemble.cell.causes ? 1 : 0);
  std::uint64_t bytes =
      ensemble.cell.M * (clocks * sizeof(float) + sizeof(NodeState) + 3 * sizeof(Mark));
  for (const QueueSize size : queue_sizes_of(ensemble)) bytes += EventQueue<float>::bytes_for(size);
  return one_by_one(bytes, 90.0 * ensemble.cell.M);
}

}  // namespace

const EngineEntry thresholds_engine = {thresholds_cost, make_engine<ThresholdEngine>};

}  // namespace bassir
