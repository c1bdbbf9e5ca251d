#include "engine/clocks.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include "base/stop.hpp"
#include "engine/initial_adopters.hpp"

namespace bassir {
namespace {

/// The room for T, D, wait, E, V and X, in floats.
std::array<std::uint64_t, 6> room_for(std::uint64_t M, std::uint64_t edges, std::uint32_t width,
                                      bool wait_has_lanes, bool nonlinear, bool keeps_X,
                                      bool shares = false) {
  // Whole pages and an odd gap more, so that the same node has different cache sets in each array.
  const auto padded = [](std::uint64_t values) {
    constexpr std::uint64_t page = 1024;
    return (values + page - 1) / page * page + overrun + 5 * std::uint64_t{block_size};
  };
  return {padded(M * width),
          padded(M * width),
          padded(wait_has_lanes ? M * width : M),
          padded(shares ? 0 : edges * width),
          nonlinear ? padded(edges * width) : 0,
          keeps_X ? padded(M * width) : 0};
}

std::uint64_t sum_of(const std::array<std::uint64_t, 6>& room) {
  return std::accumulate(room.begin(), room.end(), std::uint64_t{0});
}

}  // namespace

Clocks::Clocks(const Ensemble& ensemble, InstructionSet set, float horizon, bool fine)
    : variates_(set),
      p_(RateSource::p_of(ensemble)),
      q_(RateSource::q_of(ensemble)),
      r_(RateSource::r_of(ensemble)),
      seed_(ensemble.seed),
      nonlinear_(ensemble.cell.rates.r_nl > 0),
      keeps_X_(ensemble.cell.causes),
      fine_(fine),
      stratified_(ensemble.cell.sampling == Sampling::stratified),
      horizon_(horizon) {}

std::uint64_t Clocks::size_for(const Ensemble& ensemble, std::uint32_t width, bool with_edges) {
  const Cell& cell = ensemble.cell;
  return sum_of(room_for(cell.M, with_edges ? listed_edges(ensemble.network, cell.M) : 0, width,
                         RateSource::q_of(ensemble).differs_between_lanes(), cell.rates.r_nl > 0,
                         cell.causes));
}

void Clocks::turn_to(const Topology& topology, const Drawing& drawing) {
  topology_ = &topology;
  drawing_ = drawing;
  arrays_ = {};
  for (RateSource* rate : {&p_, &q_, &r_}) rate->among(drawing.segments);
}

void Clocks::start(const Topology& topology, const Drawing& drawing, Buffer<float>& storage) {
  turn_to(topology, drawing);
  nodes_drawn_ = edges_drawn_ = 0;
  const Graph& graph = topology.graph();
  const bool shares = drawing.shared != nullptr;
  // Cells that share all take the same room, so that the storage stays where it is.
  const auto room = room_for(graph.M, drawing.with_edges ? graph.edges.size() : 0, drawing.width,
                             q_.differs_between_lanes() || shares, nonlinear_, keeps_X_, shares);
  storage.resize(sum_of(room));
  arrays_.T = storage.data();
  arrays_.D = arrays_.T + room[0];
  arrays_.wait = arrays_.D + room[1];
  arrays_.E = arrays_.wait + room[2];
  if (shares && drawing.with_edges) arrays_.E = drawing.shared->all(Purpose::word_of_mouth);
  arrays_.V = nonlinear_ ? arrays_.wait + room[2] + room[3] : nullptr;
  arrays_.X = keeps_X_ ? arrays_.T + sum_of(room) - room[5] : nullptr;
  arrays_.width = drawing.width;
  arrays_.recovers = r_.mean() > 0;
  arrays_.wait_has_lanes = q_.differs_between_lanes();
}

void Clocks::draw_up_to(std::uint32_t nodes, std::uint32_t edges, const std::atomic<bool>* stop) {
  const Graph& graph = topology_->graph();
  const auto next_chunk = [&](std::uint32_t& drawn, std::size_t total) {
    throw_if_stopped(stop);
    const auto left = static_cast<std::uint32_t>(total - drawn);
    const Items chunk = {drawn, std::min(chunk_values / arrays_.width, left)};
    drawn += chunk.count;
    return chunk;
  };
  while (nodes_drawn_ < nodes) draw_nodes(next_chunk(nodes_drawn_, graph.M));
  while (edges_drawn_ < edges) draw_edges(next_chunk(edges_drawn_, graph.edges.size()));
}

Outcome Clocks::outcome() const {
  return {.T = arrays_.T,
          .D = arrays_.D,
          .lane = drawing_.replica % block_size,
          .width = arrays_.width,
          .X = arrays_.X,
          .segments = drawing_.segments};
}

Stream Clocks::stream_for(Purpose purpose) const {
  return {.seed = seed_,
          .purpose = purpose,
          .replica = drawing_.replica,
          .width = arrays_.width,
          .fine = fine_,
          .stratified = stratified_};
}

void Clocks::draw_nodes(Items nodes) {
  const std::size_t at = std::size_t{nodes.first} * arrays_.width;
  draw_spells(nodes, arrays_.D + at);
  float* T = arrays_.T + at;
  if (drawing_.goes_on)
    return variates_.scale(T, std::size_t{nodes.count} * arrays_.width, {.ceiling = horizon_}, T);
  p_.draw_clocks(variates_, stream_for(Purpose::advertising), nodes, horizon_, T, drawing_.shared);
  start_initial(drawing_.initial, nodes, drawing_.replica, arrays_.width, arrays_.T);
  if (keeps_X_) std::copy_n(T, std::size_t{nodes.count} * arrays_.width, arrays_.X + at);
  draw_waits(nodes, arrays_.wait + (arrays_.wait_has_lanes ? at : nodes.first));
}

void Clocks::draw_spells(Items nodes, float* D) const {
  r_.draw_clocks(variates_, stream_for(Purpose::recovery), nodes, never, D, drawing_.shared);
}

void Clocks::draw_waits(Items nodes, float* wait) const {
  const std::uint32_t width = arrays_.wait_has_lanes ? arrays_.width : 1;
  const float* k = topology_->k().data();
  q_.fill(variates_, drawing_.replica, width, nodes, wait, drawing_.shared);
  if (width == 1) {
    for (std::size_t j = 0; j < nodes.count; ++j) wait[j] = k[nodes.item(j)] / wait[j];
    return;
  }
  for (std::size_t j = 0; j < nodes.count; ++j, wait += block_size) {
    const float k_j = k[nodes.first + j];
    for (std::size_t lane = 0; lane < block_size; ++lane) wait[lane] = k_j / wait[lane];
  }
}

void Clocks::draw_along(Items edges, Purpose purpose, float* out) const {
  ClockRates rates;
  alignas(64) Chunk each;
  if (const auto& weights = topology_->graph().weights; !weights.empty()) {
    for (std::size_t e = 0; e < edges.count; ++e) {
      std::fill_n(&each[e * arrays_.width], arrays_.width, weights[edges.item(e)]);
    }
    rates.each = each.data();
  }
  variates_.exponentials(stream_for(purpose), edges, rates, out);
}

void Clocks::draw_edges(Items edges) {
  const auto draw_E = [&](float* out) { draw_along(edges, Purpose::word_of_mouth, out); };
  const std::size_t at = std::size_t{edges.first} * arrays_.width;
  if (drawing_.shared != nullptr) {
    drawing_.shared->get(Purpose::word_of_mouth, edges, draw_E);
  } else {
    draw_E(arrays_.E + at);
  }
  if (nonlinear_) draw_along(edges, Purpose::peer_recovery, arrays_.V + at);
}

}  // namespace bassir
