#include "engine/method.hpp"

#include <algorithm>

#include "engine/bias.hpp"
#include "engine/rate_source.hpp"
#include "engine/support.hpp"

namespace bassir {
namespace {

/// Word of mouth races with a recovery of rate `rival`, at a time so late that both are rounded.
double bias_of_races(const Cell& cell, RateSpan p, double q, double rival) {
  const double latest = cell.last_time();
  const double step = 0x1p-24 * (p.slow * latest > 1 ? 1 / p.slow : latest);
  return at_most_one(step * rival) * at_most_one(step * q / 12) / 2;
}

/// Rare events of rate `start` set off cascades, of adoptions or of recoveries, at rate `spread`.
double bias_of_cascades(const Cell& cell, RateSpan start, double spread, bool along_links) {
  if (start.mean == 0) return 0;
  // No time gives more than this, which spares most cells the loop.
  const double worst = std::max(0x1p-33 * cell.M * rounding_shift(0x1p-32 * spread / start.mean),
                                rounding_shift(0x1p-23 * spread * cell.last_time()));
  if (worst < tolerated_bias / 2) return worst;
  double bias = 0;
  for (const double t : cell.recorded_times()) {
    if (spread * t < 10) continue;
    // A cascade ends at the nodes that have gone before.
    const auto reach = [&](double rate) { return rate * t * cell.M > 1 ? 1 / (rate * t) : cell.M; };
    // The clock that starts it has only 2^32 values.
    bias =
        std::max(bias, 0x1p-33 * reach(start.mean) * rounding_shift(0x1p-32 * spread / start.mean));
    if (!along_links) continue;
    // Each link's delay is rounded as it is added to the time.
    bias = std::max(bias, at_most_one(reach(start.least) / (spread * t)) *
                              rounding_shift(0x1p-23 * spread * t));
  }
  return bias;
}

/// Initial adopters set off cascades at t = 0, which end once they have passed all nodes.
double bias_of_outbreaks(const Cell& cell, double spread, bool along_links) {
  if (cell.initial == 0) return 0;
  // The first adoption is decided by the least of M thresholds, which have only 2^32 values.
  if (!along_links) return rounding_shift(0x1p-32 * cell.M / cell.initial);
  const double links = std::min<double>(spread * cell.last_time(), cell.M);
  return at_most_one(links * cell.initial_fraction()) * rounding_shift(0x1p-23 * links);
}

/// The chance that a step of the chain is a recovery is off by about 2^-25. That matters only where
/// the first recovery sets off others; f then moves by about a tenth of the relative error in r.
double bias_of_chain(const Cell& cell, double influence) {
  const auto& [p, q, r, r_nl] = cell.rates;
  if (r == 0) return 0;
  const Timetable& timetable = cell.timetable();
  const double adoption = p * timetable.p_range().most + q * timetable.q_range().most * influence;
  const double steps_to_first_recovery = std::min<double>(cell.M, adoption / r);
  return 0.1 * 0x1p-25 * steps_to_first_recovery * at_most_one(r_nl * influence * cell.last_time());
}

double bias_of(Method method, const Ensemble& ensemble) {
  const Cell& cell = ensemble.cell;
  RateSpan p = RateSource::p_of(ensemble).span();
  p.mean *= cell.timetable().p_range().least_above_0;
  if (p.most == 0 && cell.initial == 0) return 0;
  const double influence = std::max(full_influence(ensemble), strongest_link(ensemble));
  const bool listed = method == Method::listed;
  const double of_campaign = bias_of_campaign(ensemble, listed);
  if (method == Method::chain) return std::max(bias_of_chain(cell, influence), of_campaign);
  const double q = RateSource::q_of(ensemble).span().most * influence;
  const RateSpan r = RateSource::r_of(ensemble).span();
  const double r_nl = r.most > 0 ? cell.rates.r_nl * influence : 0;
  // A spell of another law may end at any rate.
  const double rival = cell.has_exponential_spells() ? r.most + r_nl : std::max(r.most, q);
  // Listed networks decide each race on its two durations. Only those that r_nl cuts short are
  // rounded, and the effect of that was measured to be about a quarter at most.
  const double races =
      listed ? bias_of_races(cell, p, q, r_nl) / 4 : bias_of_races(cell, p, q, rival);
  return std::max({races, of_campaign, bias_of_cascades(cell, p, q, listed),
                   bias_of_cascades(cell, r, r_nl, listed), bias_of_outbreaks(cell, q, listed)});
}

Method fastest_method(const Ensemble& ensemble) {
  if (ensemble.network.type != NetworkType::complete) return Method::listed;
  // Thinning is slow if the largest rate is far above the rest.
  const Heterogeneity& spread = ensemble.cell.heterogeneity;
  const bool is_narrow = is_symmetric(spread.distribution) && spread.eta <= 1;
  return (is_narrow || has_equal_rates(ensemble)) && handles(Method::chain, ensemble.cell)
             ? Method::chain
             : Method::thresholds;
}

}  // namespace

Method method_of(const Ensemble& ensemble) {
  Method method = fastest_method(ensemble);
  if (!(bias_of(method, ensemble) <= tolerated_bias))
    method = method == Method::listed ? Method::fine_events : Method::direct;
  require_support(method, ensemble.cell);
  if (method == Method::fine_events && ensemble.cell.has_campaign())
    require_distinct_samples(ensemble);
  return method;
}

int stream_of(const Ensemble& ensemble) {
  const Method method = method_of(ensemble);
  return method == Method::fine_events || method == Method::direct ? 2 : 1;
}

int stream_of(const Cell& cell) {
  const NetworkSpec complete = {NetworkType::complete};
  return stream_of(
      Ensemble{cell, cell.network == canonical_name(complete) ? complete : NetworkSpec{}});
}

}  // namespace bassir
