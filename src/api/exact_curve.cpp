#include "bassir/exact_curve.hpp"

#include <stdexcept>

#include "api/checks.hpp"
#include "base/error.hpp"
#include "theory/curves.hpp"

namespace bassir {

ExactCurve exact_curve(Limit limit, const Rates& rates, const std::vector<double>& times,
                       const Heterogeneity& heterogeneity) {
  return exact_curve(limit, rates, times, heterogeneity, {});
}

ExactCurve exact_curve(Limit limit, const Rates& rates, const std::vector<double>& times,
                       const Heterogeneity& heterogeneity, const CurveOptions& options) {
  return exact_curve(limit, rates, times, heterogeneity, options, {});
}

ExactCurve exact_curve(Limit limit, const Rates& rates, const std::vector<double>& times,
                       const Heterogeneity& heterogeneity, const CurveOptions& options,
                       const Campaign& campaign, const Population& population) {
  Cell cell = checked_cell(zero_if_tiny(rates), heterogeneity, options.coupling, times);
  cell.campaign = named(campaign, "campaign");
  set_mixture(cell, named(population, "population"));
  check_parameters(cell);
  const double initial = zero_if_tiny(options.initial);
  require_within({0, 1, false, "a fraction"}, "initial", initial);
  try {
    const Curve curve =
        limit_curve(limit, cell.rates, heterogeneity, times, {initial, options.coupling},
                    cell.campaign_in_effect(), mixture_of(cell.population.content()));
    return {curve.f, curve.S, curve.I, curve.R, curve.t_half};
  } catch (const std::invalid_argument& no_such_curve) {
    throw InputError(no_such_curve.what());
  }
}

}  // namespace bassir
