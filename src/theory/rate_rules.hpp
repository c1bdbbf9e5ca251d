#pragma once

#include "model/rates.hpp"
#include "theory/quadrature.hpp"

namespace bassir::theory {

/// A rule over rates x must integrate e^(-x t) to so many digits, for all t up to the horizon.
struct Resolution {
  double horizon = 0;
  double digits = 0;
};

/// The distribution of each rate over the nodes, as a few classes.
struct RateRules {
  Rule p, q, r;
};

RateRules rate_rules(const Rates& rates, const Heterogeneity& heterogeneity, Resolution resolution);

/// The same measure over rates on as few nodes as the resolution allows.
Rule compressed(Rule rule, Resolution resolution);

/// Means over a rule's rates x, after an exposure s.
struct Survival {
  double left = 0;  ///< of e^(-x s)
  double gone = 0;  ///< of 1 - e^(-x s)
  double flux = 0;  ///< of x e^(-x s)
};

Survival survival(const Rule& rule, double exposure);

}  // namespace bassir::theory
