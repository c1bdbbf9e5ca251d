#include "engine/thresholds.hpp"

#include <algorithm>
#include <limits>

#include "base/stop.hpp"
#include "engine/backlog.hpp"

namespace bassir {
namespace {

/// For time, and for the exposures to the contagious and to the recovered.
std::array<QueueSize, 3> queue_sizes_of(const Ensemble& ensemble) {
  const std::uint32_t M = ensemble.cell.M;
  const std::uint32_t exposed = ensemble.cell.rates.r_nl > 0 ? M : 0;
  const Backlog backlog(ensemble);
  return {{{M, backlog.advertising + backlog.recoveries}, {M, M}, {exposed, exposed}}};
}

}  // namespace

void ThresholdEngine::Level::start(QueueSize size, float new_limit, const std::atomic<bool>* stop) {
  waiting.reset(size, new_limit, stop);
  value = speed = 0;
  limit = new_limit;
}

void ThresholdEngine::Level::await(double distance, std::uint32_t node, std::uint32_t cause) {
  const auto threshold = static_cast<float>(value + distance);
  if (threshold < limit) waiting.push({threshold, node, cause});
}

double ThresholdEngine::Level::time_to_next() {
  if (speed == 0) return std::numeric_limits<double>::infinity();
  return std::max(0.0, waiting.next_time() - value) / speed;
}

std::uint64_t ThresholdEngine::bytes_for(const Ensemble& ensemble) {
  const std::uint64_t clocks = ensemble.cell.rates.r_nl > 0 ? 3 : 2;
  std::uint64_t bytes = ensemble.cell.M * (clocks * sizeof(float) + sizeof(NodeState));
  for (const QueueSize size : queue_sizes_of(ensemble)) bytes += EventQueue<float>::bytes_for(size);
  return bytes;
}

void ThresholdEngine::run(const Ensemble& ensemble, const SampleCounter& counter,
                          BlockCounts& counts) {
  const Cell& cell = ensemble.cell;
  sizes_ = queue_sizes_of(ensemble);
  leave_long_work(ensemble, counts);
  for (std::uint32_t lane = counts.first_lane; lane < counts.end_lane; ++lane) {
    draw(ensemble, static_cast<std::uint32_t>(counts.block * block_size + lane), counter.horizon());
    simulate_replica(cell);
    counter.note({.T = T_.data(), .D = D_.data()}, cell.M, lane, 1, cell.rates.r > 0, counts);
  }
  counter.accumulate(counts);
}

void ThresholdEngine::draw(const Ensemble& ensemble, std::uint32_t replica, float horizon) {
  const std::uint32_t M = ensemble.cell.M;
  const auto r_nl = static_cast<float>(ensemble.cell.rates.r_nl);
  T_.resize(M + overrun);
  D_.resize(M + overrun);
  V_.resize(r_nl > 0 ? M + overrun : 0);
  // An exposure rises no faster than time while there is a node for it to act on.
  time_.start(sizes_[0], horizon, stop_);
  contagious_exposure_.start(sizes_[1], horizon, stop_);
  recovered_exposure_.start(sizes_[2], horizon, stop_);
  const auto stream = [&](Purpose purpose) { return Stream{ensemble.seed, purpose, replica}; };
  const RateSource p = RateSource::p_of(ensemble);
  const RateSource q = RateSource::q_of(ensemble);
  const RateSource r = RateSource::r_of(ensemble);
  alignas(64) Chunk thresholds;
  for (std::uint32_t first = 0; first < M; first += chunk_values) {
    throw_if_stopped(stop_);
    const Items nodes = {first, std::min(chunk_values, M - first)};
    p.draw_clocks(variates_, stream(Purpose::advertising), nodes, horizon, T_.data() + first);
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
  const double per_neighbour = 1.0 / (cell.M - 1);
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

}  // namespace bassir
