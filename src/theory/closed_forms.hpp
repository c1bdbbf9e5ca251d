#pragma once

#include <span>

#include "theory/curves.hpp"

namespace bassir {

/// Bass's formula: the nonspatial curve without recovery. Reads only p and q.
Curve bass_curve(const Rates& rates, std::span<const double> times);

/// f of the pair, with equal rates. It is far quicker than `adoption_curve`.
std::vector<double> pair_closed_form(const Rates& rates, std::span<const double> times);

/// The paper's explicit solution on the one-sided ring, by quadrature. It shares no step with
/// `limit_curve`, so each checks the other. I and R take a second, slower quadrature, and are left
/// empty unless `with_recovered`.
Curve one_sided_closed_form(const Rates& rates, std::span<const double> times,
                            bool with_recovered = false);

}  // namespace bassir
