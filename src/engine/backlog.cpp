#include "engine/backlog.hpp"

#include <algorithm>
#include <cmath>

#include "engine/rate_source.hpp"

namespace bassir {

Backlog::Backlog(const Ensemble& ensemble) {
  const Cell& cell = ensemble.cell;
  const RateSpan p = RateSource::p_of(ensemble).span();
  const RateSpan q = RateSource::q_of(ensemble).span();
  const RateSpan r = RateSource::r_of(ensemble).span();
  if (p.most == 0 && cell.initial == 0) return;
  const double M = cell.M;
  const double end = cell.last_time();
  const Timetable& timetable = cell.timetable();
  const double word_of_mouth = q.mean * timetable.q_range().most * full_influence(ensemble);
  // The nodes never exceed this.
  const double adoption_rate = p.mean * timetable.p_range().most + word_of_mouth;
  const auto count = [](double mean) {
    return static_cast<std::uint64_t>(mean + 4 * std::sqrt(mean));
  };
  advertising = std::min<std::uint64_t>(
      cell.initial + count(M * -std::expm1(-p.mean * timetable.P(end))), count(M));

  // Each of a node's neighbours may bring its recovery forward, and the old event stays.
  const auto edges = static_cast<double>(listed_edges(ensemble.network, cell.M));
  const double r_nl = cell.rates.r_nl * full_influence(ensemble);
  if (r.most > 0) {
    const double contagious = adoption_rate > 0 ? adoption_rate / (adoption_rate + r.slow) : 0;
    const double plans = 1 + std::log1p(std::min(2 * edges / M, r_nl / r.mean));
    const double share =
        cell.has_exponential_spells() ? std::min(contagious, (r.mean + r_nl) * end) : 1;
    recoveries = count(M * plans * share) + cell.initial;
  }

  if (edges == 0 || q.most == 0) return;
  // An edge carries one at most, if its clock beats those of recovery and advertising.
  const double along_edge = word_of_mouth * M / edges;
  const double wait = std::min(1 / (along_edge + r.slow + p.slow), end);
  const double made = edges * along_edge * wait;
  // Without r_nl none can lapse, so only one that beats all before it is kept.
  const double kept = r_nl > 0 ? made : std::min(made, M * std::log1p(edges / M));
  recommendations = count(kept * std::min(1.0, cell.initial_fraction() + adoption_rate * wait));
}

}  // namespace bassir
