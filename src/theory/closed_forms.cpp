#include "theory/closed_forms.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

#include "theory/bisect.hpp"
#include "theory/equations.hpp"

namespace bassir {
namespace {

using theory::Split;

constexpr double never = std::numeric_limits<double>::infinity();

/// z - 1 + e^(-z), by its series where the terms would cancel.
double exp_remainder(double z) {
  if (z > 0.5) return z + std::expm1(-z);
  double sum = 0;
  double term = -z;
  for (int n = 2; n < 18; ++n) sum += term *= -z / n;
  return sum;
}

/// r s + g(tau + s) - g(tau), with the paper's g, whose slope is q times the chance to have adopted
/// without word of mouth. Taken whole, it overflows nothing.
double decay(const Rates& rates, double initial, double tau, double s) {
  const auto& [p, q, r, r_nl] = rates;
  const double advertised =
      p > 0 ? -std::expm1(-p * tau) * s + std::exp(-p * tau) * exp_remainder(p * s) / p : 0;
  return r * s + q * (initial * s + (1 - initial) * advertised);
}

/// Calls add(tau, t - tau, weight) at the nodes of a rule for integrals from 0 to t. They have a
/// layer at each end, so panels grow in width from both towards the middle.
template <class Add>
void for_each_node(const Rates& rates, double t, Add add) {
  for (double from = 0; from < t / 2;) {
    const double to = std::min(t / 2, std::max(3 * from, 4 / (rates.p + rates.q + rates.r)));
    for (const auto& [x, weight] : theory::legendre_rule(from, to)) {
      add(x, t - x, weight);
      add(t - x, x, weight);
    }
    from = to;
  }
}

Split one_sided_at(const Rates& rates, double initial, double t) {
  double reached = 0;                                      // by word of mouth
  double spared = std::exp(-decay(rates, initial, 0, t));  // 1 - reached
  for_each_node(rates, t, [&](double tau, double s, double weight) {
    const double kernel = weight * std::exp(-decay(rates, initial, tau, s));
    reached += kernel * rates.q * external_curve(rates.p, initial, tau);
    spared += kernel * rates.r;
  });
  const double P = (1 - initial) * std::exp(-rates.p * t);
  return {std::min(1.0, external_curve(rates.p, initial, t) + P * reached), P * spared};
}

/// R after a span of time from `start`, by R' = r (f - R).
double recovered_after(const Rates& rates, double initial, double start, double R, double span) {
  if (rates.r == 0) return 0;
  R *= std::exp(-rates.r * span);
  for_each_node(rates, span, [&](double tau, double s, double weight) {
    const double kernel = rates.r * std::exp(-rates.r * s);
    if (rates.r * s < 50) R += weight * kernel * one_sided_at(rates, initial, start + tau).f;
  });
  return R;
}

double one_sided_half_life(const Rates& rates, double initial) {
  const auto& [p, q, r, r_nl] = rates;
  if (initial >= 0.5) return 0;
  // Without advertising, S falls to (1 - f(0)) r / (r + q f(0)).
  if (p == 0 && 2 * (1 - initial) * r >= r + q * initial) return never;
  const auto has_crossed = [&](double t) { return one_sided_at(rates, initial, t).f > 0.5; };
  double late = p > 0 ? std::numbers::ln2 / p : 64 / (r + q * initial);
  while (has_crossed(late / 2)) late /= 2;
  return bisect(late / 2, late, has_crossed);
}

}  // namespace

double external_curve(double p, double initial, double t) {
  return initial - (1 - initial) * std::expm1(-p * t);
}

Curve bass_curve(const Rates& rates, std::span<const double> times, double initial) {
  const auto& [p, q, r, r_nl] = rates;
  // Among the rest, the initial adopters act as more advertising.
  const double rest = 1 - initial, push = p + q * initial;
  Curve curve;
  for (const double t : times) {
    const double remaining = std::exp(-(p + q) * t);
    const double denominator = push + q * rest * remaining;
    curve.f.push_back(initial +
                      rest * (push > 0 ? push * -std::expm1(-(p + q) * t) / denominator : 0));
    curve.S.push_back(rest * (push > 0 ? (p + q) * remaining / denominator : 1));
  }
  curve.I = curve.f;
  curve.R.resize(times.size());
  curve.t_half = push > 0 ? std::log(rest * (2 * (p / push) + q / push)) / (p + q) : never;
  if (initial >= 0.5) curve.t_half = 0;
  return curve;
}

std::vector<double> pair_closed_form(const Rates& rates, std::span<const double> times) {
  const auto& [p, q, r, r_nl] = rates;
  const double a = q + r, apart = std::abs(a - p);
  std::vector<double> f;
  f.reserve(times.size());
  for (const double t : times) {
    const double external = -std::expm1(-p * t);
    // The chance that the partner has adopted, and has neither recovered nor passed it on.
    const double pending = p * (a < p ? std::exp(-a * t) : 1 - external) *
                           (apart > 0 ? -std::expm1(-apart * t) / apart : t);
    f.push_back(q > 0 ? external + (1 - external) * q / a * (external - pending) : external);
  }
  return f;
}

Curve one_sided_closed_form(const Rates& rates, std::span<const double> times, bool with_recovered,
                            double initial) {
  Curve curve;
  double before = 0;
  double R = 0;
  for (const double t : times) {
    const Split split = rates.p > 0 || initial > 0 ? one_sided_at(rates, initial, t) : Split{};
    curve.f.push_back(split.f);
    curve.S.push_back(split.S);
    if (!with_recovered) continue;
    R = std::min(split.f, recovered_after(rates, initial, before, R, t - before));
    curve.I.push_back(split.f - R);
    curve.R.push_back(R);
    before = t;
  }
  curve.t_half = one_sided_half_life(rates, initial);
  return curve;
}

}  // namespace bassir
