#include "seeding/backward.hpp"

#include <algorithm>
#include <bit>

#include "base/stop.hpp"
#include "engine/engine.hpp"
#include "engine/rate_source.hpp"
#include "engine/segment_map.hpp"

namespace bassir {
namespace {

constexpr std::uint64_t node_work = 30, arc_work = 2, arrival_work = 10;

/// The rates as the engines have them, without the factors that differ between replicas.
void take_lasting_rates(Ensemble lasting, const Topology* topology, InstructionSet set,
                        BackwardModel& model) {
  if (lasting.cell.rates_redrawn) lasting.cell.heterogeneity.eta = 0;
  if (model.draws_segments) lasting.cell.population = {};
  SegmentMap map(set, model.stop);
  const std::uint8_t* segments = map.of(lasting, 0, topology);
  const auto take = [&](RateSource source, float BackwardModel::Node::*rate) {
    alignas(64) Chunk rates;
    for (std::uint32_t first = 0; first < lasting.cell.M; first += chunk_values) {
      throw_if_stopped(model.stop);
      const Items nodes = {first, std::min(chunk_values, lasting.cell.M - first)};
      source.among(segments).fill(model.variates, 0, 1, nodes, rates.data());
      for (std::uint32_t n = 0; n < nodes.count; ++n) model.nodes[first + n].*rate = rates[n];
    }
  };
  take(RateSource::p_of(lasting), &BackwardModel::Node::p);
  take(RateSource::q_of(lasting), &BackwardModel::Node::q);
  take(RateSource::r_of(lasting), &BackwardModel::Node::r);
}

/// Floats of 0 or more have the order of their bits.
std::uint64_t queued(float left, std::uint32_t node) {
  return std::uint64_t{std::bit_cast<std::uint32_t>(left)} << 32U | node;
}

}  // namespace

BackwardModel::BackwardModel(const Ensemble& ensemble, const Topology* topology, InstructionSet set,
                             const std::atomic<bool>* stop_flag)
    : cell(ensemble.cell),
      seed(ensemble.seed.value),
      variates(set),
      stop(stop_flag),
      reach(
          static_cast<float>(cell.changes_q() ? cell.timetable().Q(cell.deadline) : cell.deadline)),
      nodes(zeros<Node>(cell.M, stop)),
      draws_segments(cell.rates_redrawn && cell.has_random_segments()),
      draws_factor{cell.rates_redrawn && RateSource::p_of(ensemble).is_random(),
                   cell.rates_redrawn && RateSource::q_of(ensemble).is_random(),
                   cell.rates_redrawn && RateSource::r_of(ensemble).is_random()} {
  take_lasting_rates(ensemble, topology, set, *this);
  if (topology != nullptr) {
    in_arcs = &topology->in_arcs(stop);
    if (!topology->graph().weights.empty()) weights = topology->graph().weights.data();
  }
  each_index(cell.M, stop, [&](std::size_t j) {
    const float k = topology != nullptr ? topology->k()[j] : static_cast<float>(complete_k(cell));
    nodes[j].q = k > 0 ? nodes[j].q / k : 0;
    if (weights == nullptr) return;
    nodes[j].heaviest = 0;
    for (const Arc arc : in_arcs->from(static_cast<std::uint32_t>(j)))
      nodes[j].heaviest = std::max(nodes[j].heaviest, weights[arc.edge]);
  });
}

double BackwardModel::exposure(float left) const {
  if (!cell.has_campaign()) return left;
  const Timetable& timetable = cell.timetable();
  if (left == reach) return timetable.P(cell.deadline);
  if (!cell.changes_q()) return timetable.P(left);
  const std::span periods = timetable.periods_of_q();
  const Period& period = *std::prev(std::partition_point(
      periods.begin(), periods.end(), [&](const Period& one) { return one.Q <= left; }));
  const double t = period.q > 0 ? period.start + (left - period.Q) / period.q : period.end;
  return timetable.P(std::min(t, cell.deadline));
}

void BackwardSampler::Feed::start(std::uint32_t stream) {
  stream_.replica = stream;
  first_ = 0;
  used_ = at_once;
}

void BackwardSampler::Feed::refill() {
  draw_(stream_, {first_, at_once}, values_.data());
  used_ = 0;
  first_ += at_once;
  if (first_ == 0) stream_.replica += streams;  // it has used all 2^32 items
}

BackwardSampler::Feed BackwardSampler::factors(const BackwardModel& model, Purpose purpose,
                                               bool is_opposed) {
  FactorLaw law(model.cell.heterogeneity);
  if (is_opposed) law.parameter = -law.parameter;
  return {model.seed, purpose, [&model, law](const Stream& stream, Items items, float* out) {
            model.variates.rates(stream, items, law, 1, out);
          }};
}

BackwardSampler::BackwardSampler(const BackwardModel& model)
    : clocks_(model.seed, Purpose::backward_clocks,
              [&model](const Stream& stream, Items items, float* out) {
                model.variates.exponentials(stream, items, {}, out);
              }),
      spells_(model.seed, Purpose::backward_spells,
              [&model](const Stream& stream, Items items, float* out) {
                model.variates.spells(stream, items, model.cell.spell_in_effect(), out);
              }),
      p_factors_(factors(model, Purpose::backward_p_factor)),
      // Coupled factors come from the same words, and are used in step.
      q_factors_(factors(model,
                         model.cell.coupling_in_effect() == Coupling::independent
                             ? Purpose::backward_q_factor
                             : Purpose::backward_p_factor,
                         model.cell.coupling_in_effect() == Coupling::opposed)),
      r_factors_(factors(model, Purpose::backward_r_factor)),
      model_(model),
      choices_(model.seed, 0),
      seen_(zeros<Seen>(model.cell.M, model.stop)) {}

void BackwardSampler::start(std::uint32_t stream) {
  for (Feed* feed : {&clocks_, &spells_, &p_factors_, &q_factors_, &r_factors_})
    feed->start(stream);
  choices_ = RandomIntegers(model_.seed, stream, model_.stop, Purpose::backward_choices);
  work_ = 0;
}

/// Segments have their shares exactly, so each node takes one of the places that are left.
std::uint32_t BackwardSampler::draw_segment() {
  std::uint32_t segment = 0;
  for (std::uint32_t place = choices_.below(model_.cell.M - nodes_seen_++);
       place >= places_[segment]; ++segment)
    place -= places_[segment];
  --places_[segment];
  return segment;
}

BackwardSampler::Seen& BackwardSampler::see(std::uint32_t node) {
  Seen& seen = seen_[node];
  if (seen.sample == sample_) return seen;
  seen = {sample_, never, -1, 0};
  float r = model_.nodes[node].r;
  if (model_.draws_segments) {
    seen.segment = draw_segment();
    r *= static_cast<float>(model_.cell.segments()[seen.segment].r_factor);
  }
  if (model_.draws_factor[2]) r *= r_factors_.next();
  if (r > 0) seen.D = spells_.next() / r;
  return seen;
}

void BackwardSampler::try_arc(std::uint32_t source, float W, float left) {
  Seen& seen = see(source);
  if (W >= seen.D || left - W <= seen.left) return;
  seen.left = left - W;
  queue_.push_back(queued(seen.left, source));
  std::push_heap(queue_.begin(), queue_.end());
}

void BackwardSampler::follow_arcs(std::uint32_t node, float left, float q) {
  const float* weights = model_.weights;
  const Arc* arcs = model_.in_arcs != nullptr ? model_.in_arcs->from(node).data() : nullptr;
  const auto degree = static_cast<std::uint32_t>(
      model_.in_arcs != nullptr ? model_.in_arcs->from(node).size() : model_.cell.M - 1);
  const auto source = [&](std::uint32_t n) {
    return arcs != nullptr ? arcs[n].to : n + (n >= node ? 1 : 0);
  };
  const float heaviest = model_.nodes[node].heaviest;
  if (q * heaviest * left > 0.25F) {
    work_ += arc_work * degree;
    for (std::uint32_t n = 0; n < degree; ++n) {
      const float rate = weights != nullptr ? q * weights[arcs[n].edge] : q, E = clocks_.next();
      if (E < rate * left) try_arc(source(n), std::min(E / rate, left), left);
    }
    return;
  }
  // Few arcs fire in time, so take them as one Poisson process, which picks an arc for each event.
  // An arc's later events change nothing, since they are worse than its first.
  const double rate = static_cast<double>(q * heaviest) * degree, most = rate * left;
  for (double E = clocks_.next(); E < most; E += clocks_.next()) {
    work_ += arrival_work;
    const std::uint32_t n = choices_.below(degree);
    if (weights != nullptr && choices_.fraction() * heaviest >= weights[arcs[n].edge]) continue;
    try_arc(source(n), std::min(static_cast<float>(E / rate), left), left);
  }
}

std::span<const std::uint32_t> BackwardSampler::sample(std::uint32_t node) {
  if (++sample_ == 0) {
    std::fill(seen_.begin(), seen_.end(), Seen{});
    sample_ = 1;
  }
  if (model_.draws_segments) places_ = model_.cell.segment_nodes;
  nodes_seen_ = 0;
  found_.clear();
  see(node).left = model_.reach;
  queue_.assign(1, queued(model_.reach, node));
  while (!queue_.empty()) {
    throw_if_stopped(model_.stop);
    std::pop_heap(queue_.begin(), queue_.end());
    const auto j = static_cast<std::uint32_t>(queue_.back());
    const auto left = std::bit_cast<float>(static_cast<std::uint32_t>(queue_.back() >> 32U));
    queue_.pop_back();
    if (left < seen_[j].left) continue;
    work_ += node_work;
    float p = model_.nodes[j].p, q = model_.nodes[j].q;
    if (model_.draws_segments) {
      const Segment& segment = model_.cell.segments()[seen_[j].segment];
      p *= static_cast<float>(segment.p_factor);
      q *= static_cast<float>(segment.q_factor);
    }
    if (model_.draws_factor[0]) p *= p_factors_.next();
    if (model_.draws_factor[1]) q *= q_factors_.next();
    if (p > 0 && clocks_.next() < p * model_.exposure(left)) return {};
    found_.push_back(j);
    follow_arcs(j, left, q);
  }
  return found_;
}

}  // namespace bassir
