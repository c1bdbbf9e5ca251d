#include "random/factor_law.hpp"

#include <algorithm>
#include <cmath>

namespace bassir {
namespace {

/// log(1 + x) as 2 atanh(x / (2 + x)), since maths libraries differ in the last bit.
double log_one_plus(double x) {
  const double s = x / (2 + x);
  double sum = 0;
  double power = s;
  for (int n = 1; sum + power > sum; n += 2, power *= s * s) sum += power / n;
  return 2 * sum;
}

double parameter_of(Distribution distribution, double eta) {
  const double variance = eta * eta / 3;
  switch (distribution) {
    case Distribution::uniform:
      return eta;
    case Distribution::two_point:
      return std::sqrt(variance);
    case Distribution::lognormal:
      return std::sqrt(log_one_plus(variance));
    case Distribution::gamma:
      break;
  }
  // At a still larger shape, every factor rounds to 1 all the same.
  return 1 / std::max(variance, 1e-18);
}

}  // namespace

FactorLaw::FactorLaw(const Heterogeneity& heterogeneity)
    : distribution(heterogeneity.distribution),
      parameter(static_cast<float>(parameter_of(distribution, heterogeneity.eta))),
      scale(distribution == Distribution::gamma ? marsaglia_d(parameter) / parameter : 1) {}

FactorLaw::FactorLaw(const Spell& spell)
    : distribution(spell.law == SpellLaw::gamma ? Distribution::gamma : Distribution::lognormal),
      parameter(static_cast<float>(spell.parameter)),
      scale(distribution == Distribution::gamma ? marsaglia_d(parameter) / parameter : 1) {}

}  // namespace bassir
