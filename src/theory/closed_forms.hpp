#pragma once

#include <span>

#include "theory/curves.hpp"

namespace bassir {

/// f without word of mouth.
double external_curve(double p, double initial, double t);

/// Bass's formula: the nonspatial curve without recovery. Reads only p and q.
Curve bass_curve(const Rates& rates, std::span<const double> times, double initial = 0);

/// f of the pair, with equal rates and no initial adopters. It is far quicker than
/// `adoption_curve`.
std::vector<double> pair_closed_form(const Rates& rates, std::span<const double> times);

/// The paper's explicit solution on the one-sided ring, by quadrature. It shares no step with
/// `limit_curve`, so each checks the other. I and R take a second, slower quadrature, and are left
/// empty unless `with_recovered`.
Curve one_sided_closed_form(const Rates& rates, std::span<const double> times,
                            bool with_recovered = false, double initial = 0);

}  // namespace bassir
