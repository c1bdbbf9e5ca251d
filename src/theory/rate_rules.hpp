#pragma once

#include "model/population.hpp"
#include "model/rates.hpp"
#include "theory/quadrature.hpp"

namespace bassir::theory {

/// A rule over rates x must integrate e^(-x t) to so many digits, for all t up to the horizon.
struct Resolution {
  double horizon = 0;
  double digits = 0;
};

/// Nodes among which p and q are independent. The weights of p add up to their share of all nodes.
struct Group {
  Rule p, q;
};

/// Nodes with one law of r. Segments that differ in r also adopt at different times, so each cohort
/// is followed by itself.
struct Cohort {
  std::vector<Group> groups;  ///< one, unless p and q are coupled or there are segments
  Rule r;
  double share = 1;
};

/// The distribution of the rates over the nodes, as a few classes.
struct RateRules {
  std::vector<Cohort> cohorts;
  double initial = 0;      ///< the fraction of each class that is contagious at t = 0
  bool q_changes = false;  ///< under a campaign
};

RateRules rate_rules(const Rates& rates, const Heterogeneity& heterogeneity,
                     const CurveOptions& options, const Mixture& mixture, Resolution resolution);

/// The same measure over rates on as few nodes as the resolution allows.
Rule compressed(Rule rule, Resolution resolution);

/// Means over a rule's rates x, after an exposure s.
struct Survival {
  double left = 0;  ///< of e^(-x s)
  double gone = 0;  ///< of 1 - e^(-x s)
  double flux = 0;  ///< of x e^(-x s)
};

Survival survival(const Rule& rule, double exposure);

/// A group's share of the nodes that have adopted without word of mouth, and of the rest. P is the
/// time, or under a campaign the integral of its factor on p.
Survival external_survival(const Group& group, double initial, double P);

}  // namespace bassir::theory
