#include "findings/exact_curves.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "base/error.hpp"
#include "experiment/field.hpp"
#include "experiment/named_values.hpp"
#include "experiment/numerals.hpp"
#include "model/parameters.hpp"
#include "text/words.hpp"
#include "theory/closed_forms.hpp"

namespace bassir {
namespace {

constexpr std::int64_t most_points = 100'000;

std::size_t position_of(const std::string& word, Choices words, std::string_view option) {
  const auto found = std::find(words.begin(), words.end(), word);
  if (found != words.end()) return found - words.begin();
  throw InputError(fmt::format("{}: expected {}, not {}{}", option, either(words), in_quotes(word),
                               did_you_mean(word, words)));
}

CurveOptions curve_options_of(const TheoryOptions& options) {
  const double initial = zero_if_tiny(typed_real(options.initial).value_or(-1));
  if (initial >= 1 || !is_scale(initial)) {
    throw InputError(
        fmt::format("initial: expected a fraction below 1, such as 0.01 or 1%, since the curves "
                    "are for infinite M; not {}",
                    in_quotes(options.initial)));
  }
  return {initial,
          static_cast<Coupling>(position_of(options.coupling, coupling_names, "coupling"))};
}

Heterogeneity heterogeneity_of(const TheoryOptions& options) {
  const auto distribution = static_cast<Distribution>(
      position_of(options.distribution, distribution_names, "distribution"));
  Heterogeneity heterogeneity{options.eta, distribution, false, false, false};
  for (const std::string& rate : options.rates) {
    if (rate != "p" && rate != "q" && rate != "r") {
      throw InputError(fmt::format("rates: expected some of p,q,r, not {}", in_quotes(rate)));
    }
    (rate == "p"   ? heterogeneity.in_p
     : rate == "q" ? heterogeneity.in_q
                   : heterogeneity.in_r) = true;
  }
  return heterogeneity;
}

std::vector<double> times_of(const TheoryOptions& options, const Cell& cell) {
  if (!options.time.empty()) {
    if (options.end) throw InputError("end: expected either a last time or a list of times");
    check_times("time", options.time);
    return options.time;
  }
  if (options.points < 2 || options.points > most_points) {
    throw InputError(fmt::format("points: expected 2 to {}, not {}", most_points, options.points));
  }
  if (!options.end && cell.mean_rates().p == 0) {
    throw InputError(
        "end: expected a last time, since with p = 0 the curves need never reach 0.99");
  }
  if (options.end) require_within(scales, "end", *options.end);
  double end = options.end ? *options.end
                           : time_to_reach(0.99, cell.mean_rates(), cell.campaign_in_effect());
  if (!std::isfinite(end))
    throw InputError("end: expected a last time, since the one-sided curve never reaches 0.99");
  if (!options.end) end = rounded_up(end);
  if (end == 0) throw InputError("end: expected a time above 0");
  std::vector<double> times;
  for (std::int64_t i = 0; i < options.points; ++i) {
    times.push_back(end * static_cast<double>(i) / static_cast<double>(options.points - 1));
  }
  return times;
}

NamedCurves curves_of(const Cell& cell, std::span<const double> times,
                      const CurveOptions& options) {
  const Rates mean = cell.mean_rates(), linear{mean.p, mean.q, mean.r};
  const auto solve = [&](Limit limit, const Rates& rates) {
    return limit_curve(limit, rates, {}, times, options, cell.campaign_in_effect());
  };
  const auto matched = [&](Limit limit) {
    return limit_curve(limit, {cell.rates.p, cell.rates.q, cell.rates.r}, cell.heterogeneity, times,
                       options, cell.campaign_in_effect(), mixture_of(cell.population.content()));
  };
  // The formulas are for constant rates.
  const bool has_formulas = !cell.has_campaign();
  const Curve one_sided = solve(Limit::one_sided, linear);
  return {
      {"external", solve(Limit::external, linear)},
      {"one_sided", one_sided},
      {"one_sided_closed_form",
       has_formulas ? one_sided_closed_form(linear, times, true, options.initial) : one_sided},
      {"two_sided", solve(Limit::two_sided, linear)},
      {"nonspatial", solve(Limit::nonspatial, linear)},
      {"nonspatial_nl", solve(Limit::nonspatial, mean)},
      {"bass", has_formulas ? bass_curve(linear, times, options.initial)
                            : solve(Limit::nonspatial, {linear.p, linear.q})},
      {"one_sided_matched", matched(Limit::one_sided)},
      {"nonspatial_matched", matched(Limit::nonspatial)},
      {"pair", solve(Limit::pair, linear)},
      {"pair_matched", matched(Limit::pair)},
  };
}

}  // namespace

ExactCurves exact_curves(const TheoryOptions& options) {
  const Rates rates = zero_if_tiny({options.p, options.q, options.r, options.r_nl});
  const Heterogeneity heterogeneity = heterogeneity_of(options);
  const CurveOptions curve_options = curve_options_of(options);
  Cell cell = {"", "", 0, rates, heterogeneity, {}};
  cell.coupling = curve_options.coupling;
  cell.campaign = {parse_named("campaign", options.campaign)};
  set_mixture(cell, {parse_named("population", options.population)});
  check_parameters(cell);
  std::vector<double> times = times_of(options, cell);
  NamedCurves curves = curves_of(cell, times, curve_options);
  for (const auto& [name, curve] : curves) {
    if (!std::isnan(curve.f.back()) && !std::isnan(curve.t_half)) continue;
    throw std::runtime_error(
        fmt::format("the rates are too far apart{} to solve for {} in double precision",
                    cell.has_campaign() ? ", or a pause is too long," : "", name));
  }
  return {std::move(times), std::move(curves)};
}

}  // namespace bassir
