#include "api/checks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>

#include "base/error.hpp"

namespace bassir::api {

void check_scale(std::string_view name, double value) {
  if (value == 0 || (value >= smallest_scale && value <= largest_scale)) return;
  throw InputError(fmt::format("{} is {}: expected 0, or from {:g} to {:g}", name, value,
                               smallest_scale, largest_scale));
}

void check_model(const Rates& rates, const Heterogeneity& heterogeneity,
                 const std::vector<double>& times) {
  check_scale("p", rates.p);
  check_scale("q", rates.q);
  check_scale("r", rates.r);
  check_scale("r_nl", rates.r_nl);
  const double largest = largest_eta(heterogeneity.distribution);
  if (!(heterogeneity.eta >= 0 && heterogeneity.eta <= largest)) {
    throw InputError(fmt::format("eta is {}: expected 0 to {:g}", heterogeneity.eta, largest));
  }
  for (const double time : times) check_scale("a time", time);
  if (times.empty() ||
      std::adjacent_find(times.begin(), times.end(), std::greater_equal<>()) != times.end()) {
    throw InputError("times: expected one or more, increasing");
  }
}

}  // namespace bassir::api
