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
  checked_cell(rates, heterogeneity, options.coupling, times);
  require_within(scales, "initial", options.initial);
  require_within({0, 1, false, "a fraction"}, "initial", options.initial);
  try {
    const Curve curve = limit_curve(limit, rates, heterogeneity, times, options);
    return {curve.f, curve.S, curve.I, curve.R, curve.t_half};
  } catch (const std::invalid_argument& no_such_curve) {
    throw InputError(no_such_curve.what());
  }
}

}  // namespace bassir
