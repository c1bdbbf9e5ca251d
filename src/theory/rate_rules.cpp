#include "theory/rate_rules.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>

// As a function of log x, e^(-x t) is bounded in a strip of half-width pi / 2, whatever t is. Rules
// in log x therefore converge geometrically at all times, as rules in x do not.

namespace bassir::theory {
namespace {

/// Below this, the effect of heterogeneity, of order eta^2, is lost to rounding.
constexpr double negligible_eta = 1e-8;

Rule uniform_factors(double from, double to, double smallest_felt) {
  Rule rule;
  for (double high = to; high > from;) {
    const double low = high > smallest_felt ? std::max(from, high / 4) : from;
    const Rule panel = legendre_rule(low, high);
    rule.insert(rule.end(), panel.begin(), panel.end());
    high = low;
  }
  return rule;
}

/// The trapezoid rule in y = log x, for a density in y of that spread with its peak of 1 at `mode`.
template <class LogDensity>
Rule trapezoid_in_log(double mode, double spread, double digits, LogDensity log_density) {
  const double step = 1 / std::hypot(1 / 0.28, 1 / (0.6 * spread));
  const double negligible = -(digits + 2) * std::numbers::ln10;
  Rule rule{{std::exp(mode), 1}};
  for (const double stride : {-step, step}) {
    // The long tail is kept until it adds nothing to the mean either.
    for (double y = stride; log_density(y) + std::max(y, 0.0) > negligible; y += stride) {
      rule.push_back({std::exp(mode + y), std::exp(log_density(y))});
    }
  }
  return rule;
}

/// A fine rule for factors of mean 1 and variance eta^2 / 3, with weights in any unit.
Rule factors(const Heterogeneity& heterogeneity, double smallest_felt, double digits) {
  const double deviation = heterogeneity.eta / std::numbers::sqrt3;
  const double variance = deviation * deviation;
  switch (heterogeneity.distribution) {
    case Distribution::uniform:
      return uniform_factors(1 - heterogeneity.eta, 1 + heterogeneity.eta, smallest_felt);
    case Distribution::lognormal: {
      const double sigma2 = std::log1p(variance);
      return trapezoid_in_log(-sigma2 / 2, std::sqrt(sigma2), digits,
                              [=](double y) { return -y * y / (2 * sigma2); });
    }
    case Distribution::gamma:
      return trapezoid_in_log(0, deviation, digits,
                              [=](double y) { return (y - std::expm1(y)) / variance; });
    case Distribution::two_point:
      break;
  }
  return {{std::max(0.0, 1 - deviation), 1}, {1 + deviation, 1}};
}

Rule rate_rule(double mean, bool varies, const Heterogeneity& heterogeneity,
               Resolution resolution) {
  if (!varies || mean == 0 || heterogeneity.eta < negligible_eta) return {{mean, 1}};
  Rule rule = factors(heterogeneity, 1 / (mean * resolution.horizon), resolution.digits);
  const double mass = total_weight(rule);
  for (Node& node : rule) node = {mean * node.x, node.weight / mass};
  return compressed(std::move(rule), resolution);
}

/// A group for each value of the one factor that p and q depend on.
std::vector<Group> coupled_groups(const Rates& rates, const Heterogeneity& heterogeneity,
                                  Coupling coupling, Resolution resolution) {
  // In this unit of time, a factor is a rate.
  resolution.horizon *= rates.p + rates.q;
  std::vector<Group> groups;
  const auto add = [&](double of_p, double of_q, double weight) {
    groups.push_back({{{rates.p * of_p, weight}}, {{rates.q * of_q, 1}}});
  };
  if (coupling == Coupling::alike) {
    for (const auto& [x, weight] : rate_rule(1, true, heterogeneity, resolution)) add(x, x, weight);
    return groups;
  }
  // Either factor may be near 0, so the rule for those below 1 serves both ends.
  const Rule lower =
      heterogeneity.distribution == Distribution::uniform
          ? compressed(uniform_factors(1 - heterogeneity.eta, 1, 1 / resolution.horizon),
                       resolution)
          : Rule{factors(heterogeneity, 0, 0).front()};
  for (const auto& [x, weight] : lower) {
    add(x, 2 - x, weight / total_weight(lower) / 2);
    add(2 - x, x, weight / total_weight(lower) / 2);
  }
  return groups;
}

std::vector<Group> groups_of(const Rates& rates, const Heterogeneity& heterogeneity,
                             Coupling coupling, Resolution resolution) {
  if (coupling != Coupling::independent && heterogeneity.eta >= negligible_eta && rates.p > 0 &&
      rates.q > 0)
    return coupled_groups(rates, heterogeneity, coupling, resolution);
  return {{rate_rule(rates.p, heterogeneity.in_p, heterogeneity, resolution),
           rate_rule(rates.q, heterogeneity.in_q, heterogeneity, resolution)}};
}

}  // namespace

RateRules rate_rules(const Rates& rates, const Heterogeneity& heterogeneity,
                     const CurveOptions& options, const Mixture& mixture, Resolution resolution) {
  std::map<double, Cohort> by_r;
  for (const auto& [share, factors] : mixture.empty() ? Mixture(1) : mixture) {
    const Rates own = scaled(rates, factors);
    const auto [entry, is_new] = by_r.try_emplace(own.r);
    Cohort& cohort = entry->second;
    if (is_new) cohort = {{}, rate_rule(own.r, heterogeneity.in_r, heterogeneity, resolution), 0};
    cohort.share += share;
    for (Group& group : groups_of(own, heterogeneity, options.coupling, resolution)) {
      for (Node& node : group.p) node.weight *= share;
      cohort.groups.push_back(std::move(group));
    }
  }
  RateRules rules = {{}, options.initial};
  for (auto& entry : by_r) rules.cohorts.push_back(std::move(entry.second));
  return rules;
}

Rule compressed(Rule rule, Resolution resolution) {
  if (rule.size() <= 2) return rule;
  // Rates far below `unit` all act like zero within the horizon, so they need no more nodes.
  double unit = 1 / resolution.horizon;
  double largest = 0;
  for (const Node& node : rule) largest = std::max(largest, node.x);
  unit = std::min(unit, largest);
  Rule in_log = rule;
  for (Node& node : in_log) node.x = std::log1p(node.x / unit);
  const auto [low, high] = std::minmax_element(
      in_log.begin(), in_log.end(), [](const Node& a, const Node& b) { return a.x < b.x; });
  // The strip holds a Bernstein ellipse, which gives the gain for each node.
  const double digits_per_node =
      2 * std::asinh(std::numbers::pi / (high->x - low->x)) / std::numbers::ln10;
  const std::size_t size = 1 + static_cast<std::size_t>(resolution.digits / digits_per_node);
  if (size >= rule.size()) return rule;
  rule = gauss_rule(in_log, size);
  for (Node& node : rule) node.x = std::max(0.0, unit * std::expm1(node.x));
  return rule;
}

Survival survival(const Rule& rule, double exposure) {
  Survival mean;
  for (const auto& [x, weight] : rule) {
    const double z = x * exposure;
    const bool few_gone = z < 0.1;
    const double small = few_gone ? -std::expm1(-z) : std::exp(-z);
    const double left = few_gone ? 1 - small : small;
    mean.left += weight * left;
    mean.gone += weight * (few_gone ? small : 1 - small);
    mean.flux += weight * x * left;
  }
  return mean;
}

Survival external_survival(const Group& group, double initial, double P) {
  const auto [left, gone, flux] = survival(group.p, P);
  return {(1 - initial) * left, gone + initial * left, (1 - initial) * flux};
}

}  // namespace bassir::theory
