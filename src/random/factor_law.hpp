#pragma once

#include "model/rates.hpp"

namespace bassir {

/// The constants for drawing factors of mean 1: those of heterogeneity, or the lengths of spells.
struct FactorLaw {
  explicit FactorLaw(const Heterogeneity& heterogeneity);
  /// For `gamma` and `lognormal`.
  explicit FactorLaw(const Spell& spell);

  Distribution distribution;
  /// uniform: the half-width; two-point: the distance from 1; lognormal: sigma; gamma: the shape.
  /// With its sign turned, the first two give 2 minus their factors.
  float parameter = 0;
  /// A rate is a raw variate times (mean times this). So one raw variate serves every mean.
  float scale = 1;

  bool operator==(const FactorLaw&) const = default;
};

/// The d of Marsaglia and Tsang's method, which below shape 1 draws at the shape plus 1.
inline float marsaglia_d(float shape) { return (shape < 1 ? shape + 1 : shape) - 1.0F / 3; }

}  // namespace bassir
