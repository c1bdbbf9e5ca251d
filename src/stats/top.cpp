#include "stats/top.hpp"

#include <algorithm>
#include <cmath>

#include "theory/bisect.hpp"

namespace bassir {
namespace {

/// Standard errors: about those of a 95% interval, and those that chance seldom passes.
constexpr double usual_errors = 2, telling_errors = 2.5;
constexpr int probes = 32;

double probe(const FitSpan& span, int n) {
  return n <= 0        ? span.from
         : n >= probes ? span.to
                       : span.from + (span.to - span.from) * n / probes;
}

double time_of_top(const RateFit& fit, const FitSpan& span) {
  std::array<double, probes + 1> rates{};
  for (int n = 0; n <= probes; ++n) rates[n] = fit(probe(span, n));
  const auto best = static_cast<int>(std::max_element(rates.begin(), rates.end()) - rates.begin());
  const auto falls = [&](double t) { return fit(t, 1) < 0; };
  if (best == 0 && falls(span.from)) return span.from;
  if (best == probes && !falls(span.to)) return span.to;
  return bisect(probe(span, best - 1), probe(span, best + 1), falls);
}

/// The first and the last time whose rate may be the highest. Near a round top, the rates within
/// one standard error of it span two standard errors in time.
std::pair<double, double> possible_times(const RateFit& fit, const FitSpan& span, double time) {
  const RateFit::Weights top = fit.at(time);
  std::array<double, probes + 1> drops{}, errors{};
  for (int n = 0; n <= probes; ++n) {
    RateFit::Weights drop = fit.at(probe(span, n));
    for (std::size_t k = 0; k < drop.size(); ++k) drop[k] = top[k] - drop[k];
    drops[n] = fit.value(drop);
    errors[n] = fit.sem(drop);
  }
  std::pair found(time, time);
  for (int n = 0; n <= probes; ++n) {
    const bool may_be_a_top = n == 0        ? span.first_interval > 0
                              : n == probes ? span.last_interval > 0
                                            : drops[n] <= std::min(drops[n - 1], drops[n + 1]);
    if (drops[n] > (may_be_a_top ? usual_errors : 1) * errors[n]) continue;
    found = {std::min(found.first, probe(span, n)), std::max(found.second, probe(span, n))};
  }
  return found;
}

}  // namespace

bool is_settled(const RateFit& fit) {
  for (std::size_t k = RateFit::most_terms - 2; k < fit.terms(); ++k) {
    RateFit::Weights term{};
    term[k] = 1;
    if (std::abs(fit.value(term)) > telling_errors * fit.sem(term)) return false;
  }
  return fit.terms() == RateFit::most_terms;
}

Peak top_of(const RateFit& fit, const FitSpan& span) {
  // The last two terms stand for those that the fit lacks. Once it has settled they are mostly
  // noise, and only a part of them counts: the one that gave 95% in the calibration.
  const auto error_of = [&, is_rough = !is_settled(fit)](const RateFit::Weights& weights,
                                                         double part) {
    const double noise = fit.sem(weights),
                 bias = (is_rough ? 1 : part) * fit.value(weights, fit.terms() - 2);
    return std::sqrt(noise * noise + bias * bias);
  };
  const double time = time_of_top(fit, span);
  Peak top = {time, unknown, fit(time), error_of(fit.at(time), 0.6)};
  const auto [earliest, latest] = possible_times(fit, span, time);
  // A fit is least sure at its ends, and the true top may be there.
  for (const double end : {earliest, latest}) {
    if (end != span.from && end != span.to) continue;
    top.height_sem =
        std::max(top.height_sem, (2 * top.height_sem + error_of(fit.at(end), 0.6)) / 3);
  }
  if ((earliest == span.from && span.first_interval == 0) ||
      (latest == span.to && span.last_interval == 0))
    return top;
  // At a kink, a turn may hide within one interval, or where the rate has not yet clearly fallen.
  const double local =
      time == span.from || time == span.to
          ? std::max((time == span.from ? span.first_interval : span.last_interval) / usual_errors,
                     top.height_sem / std::abs(fit(time, 1)))
          : error_of(fit.at(time, 1), 0.2) / std::abs(fit(time, 2));
  const double sem = std::max(local, std::max(time - earliest, latest - time) / usual_errors);
  if (usual_errors * sem < span.to - span.from) top.time_sem = sem;
  return top;
}

}  // namespace bassir
