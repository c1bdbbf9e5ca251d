#pragma once

#include "model/rates.hpp"

namespace bassir {

/// The constants for drawing factors of mean 1 and variance eta^2 / 3.
struct FactorLaw {
  explicit FactorLaw(const Heterogeneity& heterogeneity);

  Distribution distribution;
  /// uniform: the half-width; two-point: the distance from 1; lognormal: sigma; gamma: the shape.
  float parameter = 0;
};

}  // namespace bassir
