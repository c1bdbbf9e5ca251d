#include "engine/rate_source.hpp"

#include <algorithm>

namespace bassir {

RateSource::RateSource(const Ensemble& ensemble, Purpose purpose, double mean, bool varies,
                       std::vector<float> NodeRates::*column, double Segment::*factor)
    : stream_{.seed = ensemble.seed,
              .purpose = purpose,
              .lanes_alike = !ensemble.cell.rates_redrawn,
              .stratified =
                  ensemble.cell.rates_redrawn && ensemble.cell.sampling == Sampling::stratified},
      kept_as_(purpose),
      law_(ensemble.cell.heterogeneity),
      mean_(static_cast<float>(mean)),
      random_(varies && ensemble.cell.heterogeneity.eta > 0 && mean > 0),
      eta_(random_ ? ensemble.cell.heterogeneity.eta : 0),
      segments_move_(ensemble.cell.rates_redrawn && ensemble.cell.has_random_segments()) {
  if (ensemble.by_node) table_ = *ensemble.by_node.*column;
  const std::vector<Segment>& segments = ensemble.cell.segments();
  const auto is_void = [&](const Segment& segment) { return segment.*factor == 1; };
  if (mean == 0 || std::all_of(segments.begin(), segments.end(), is_void)) return;
  for (const Segment& segment : segments)
    by_segment_.push_back(static_cast<float>(segment.*factor));
}

RateSource RateSource::p_of(const Ensemble& ensemble) {
  const Cell& cell = ensemble.cell;
  RateSource p(ensemble, Purpose::p_factor, cell.rates.p, cell.heterogeneity.in_p, &NodeRates::p,
               &Segment::p_factor);
  p.mean_factor_ = cell.mean_factors.p;
  p.in_time_ = cell.timetable().p_range();
  if (cell.changes_p()) p.map_ = &cell.timetable().advertising_map();
  return p;
}

RateSource RateSource::q_of(const Ensemble& ensemble) {
  const Cell& cell = ensemble.cell;
  RateSource q(ensemble, Purpose::q_factor, cell.rates.q, cell.heterogeneity.in_q, &NodeRates::q,
               &Segment::q_factor);
  q.mean_factor_ = cell.mean_factors.q;
  const Coupling coupling = cell.coupling_in_effect();
  if (coupling != Coupling::independent) q.stream_.purpose = Purpose::p_factor;
  if (coupling == Coupling::alike) q.kept_as_ = Purpose::p_factor;
  if (coupling == Coupling::opposed) q.law_.parameter = -q.law_.parameter;
  q.in_time_ = cell.timetable().q_range();
  return q;
}

RateSource RateSource::r_of(const Ensemble& ensemble) {
  const Cell& cell = ensemble.cell;
  RateSource r(ensemble, Purpose::r_factor, cell.rates.r, cell.heterogeneity.in_r, &NodeRates::r,
               &Segment::r_factor);
  r.mean_factor_ = cell.mean_factors.r;
  r.spell_ = cell.spell_in_effect();
  return r;
}

RateSpan RateSource::span() const {
  RateSpan span = {mean_, mean_, mean_};
  if (!table_.empty()) {
    const auto [least, most] = std::minmax_element(table_.begin(), table_.end());
    span = {*least, mean_, *most};
  }
  if (!by_segment_.empty()) {
    const auto [least, most] = std::minmax_element(by_segment_.begin(), by_segment_.end());
    span = {span.least * *least, span.mean * mean_factor_, span.most * *most};
  }
  span.least *= in_time_.least;
  span.most *= in_time_.most;
  // The mean of 1 / factor is 1 / (1 - variance) for gamma and two-point, and near it for the rest.
  span.slow = span.least * std::max(0.0, 1 - eta_ * eta_ / 3);
  return span;
}

void RateSource::fill(const Variates& variates, std::uint32_t replica, std::uint32_t width,
                      Items nodes, float* out, SharedDraws* shared) const {
  const float scale = table_.empty() ? mean_ : 1;
  if (random_) {
    Stream stream = stream_;
    stream.replica = stream.lanes_alike ? 0 : replica;
    stream.width = width;
    if (shared == nullptr) {
      variates.rates(stream, nodes, law_, scale, out);
    } else {
      FactorLaw raw = law_;
      raw.scale = 1;
      const float* factors = shared->get(
          kept_as_, nodes, [&](float* kept) { variates.rates(stream, nodes, raw, 1, kept); }, law_);
      const float by = scale * law_.scale;
      std::transform(factors, factors + std::size_t{nodes.count} * width, out,
                     [by](float factor) { return by * factor; });
    }
  } else {
    std::fill_n(out, std::size_t{nodes.count} * width, scale);
  }
  if (!by_segment_.empty()) apply_segments(variates, replica, width, nodes, out);
  if (table_.empty()) return;
  for (std::size_t j = 0; j < nodes.count; ++j) {
    const float own = table_[nodes.item(j)];
    for (std::size_t lane = 0; lane < width; ++lane) out[j * width + lane] *= own;
  }
}

void RateSource::apply_segments(const Variates& variates, std::uint32_t replica,
                                std::uint32_t width, Items nodes, float* rates) const {
  if (width == block_size) {
    return variates.scale_by_segment(segments_ + std::size_t{nodes.first} * block_size, by_segment_,
                                     std::size_t{nodes.count} * block_size, rates);
  }
  for (std::size_t n = 0; n < nodes.count; ++n) {
    const std::uint32_t lane =
        nodes.lanes != nullptr ? nodes.lanes[nodes.first + n] : replica % block_size;
    rates[n] *= by_segment_[segments_[std::size_t{nodes.item(n)} * block_size + lane]];
  }
}

void RateSource::draw_clocks(const Variates& variates, const Stream& stream, Items nodes,
                             float ceiling, float* out, SharedDraws* shared) const {
  alignas(64) Chunk each;
  if (!is_equal()) fill(variates, stream.replica, stream.width, nodes, each.data(), shared);
  const bool is_mapped = map_ != nullptr, is_exponential = spell_.law == SpellLaw::exponential;
  ClockRates rates = {mean_, is_equal() ? nullptr : each.data()};
  if (!is_mapped) rates.ceiling = ceiling;
  const std::size_t count = std::size_t{nodes.count} * stream.width;
  const auto draw_units = [&](float* units) { variates.spells(stream, nodes, spell_, units); };
  if (shared != nullptr && mean_ > 0 && spell_.law != SpellLaw::fixed) {
    const auto law = is_exponential ? std::nullopt : std::optional(FactorLaw(spell_));
    variates.scale(shared->get(stream.purpose, nodes, draw_units, law), count, rates, out);
  } else if (is_exponential) {
    variates.exponentials(stream, nodes, rates, out);
  } else {
    draw_units(out);
    variates.scale(out, count, rates, out);
  }
  if (is_mapped && !stream.fine) variates.map_times(*map_, ceiling, count, out);
}

bool has_equal_rates(const Ensemble& ensemble) {
  const bool spread_vanishes = FactorLaw(ensemble.cell.heterogeneity).parameter == 0;
  const auto is_equal = [&](const RateSource& rate) {
    return spread_vanishes || !rate.is_random();
  };
  return !ensemble.cell.own_rates && !ensemble.cell.has_segments() &&
         is_equal(RateSource::p_of(ensemble)) && is_equal(RateSource::q_of(ensemble)) &&
         is_equal(RateSource::r_of(ensemble));
}

}  // namespace bassir
