#pragma once

#include <memory>

#include "theory/collocation.hpp"
#include "theory/rate_rules.hpp"

namespace bassir::theory {

/// Both fractions are carried, since the smaller cannot be had from the larger.
struct Split {
  double f = 0;
  double S = 1;
};

inline Split starting_at(double initial) { return {initial, 1 - initial}; }

/// The growth of f between two states, from whichever fraction holds more digits.
inline double gain_between(Split from, Split to) {
  return from.f < from.S ? to.f - from.f : from.S - to.S;
}

/// The solution over one step.
struct Stages {
  std::array<Split, stage_count> split;
  Values nonlinear_recovery{};  ///< r_nl R
};

/// The equations of one limit curve, with their state, which starts at t = 0.
class Equations {
 public:
  virtual ~Equations() = default;

  /// Solves the step from the current time t to t + h. False if it is too long to solve.
  virtual bool try_step(double t, double h, Stages& stages) = 0;

  /// Moves to the end of the step that was tried last.
  virtual void advance() = 0;
};

std::unique_ptr<Equations> one_sided_equations(const RateRules& rules, Resolution resolution);
std::unique_ptr<Equations> pair_equations(const RateRules& rules, Resolution resolution);
std::unique_ptr<Equations> two_sided_equations(const Rates& rates, double initial,
                                               Resolution resolution);
/// With r_nl > 0, all nodes must have the same r.
std::unique_ptr<Equations> nonspatial_equations(const RateRules& rules, double r_nl);

}  // namespace bassir::theory
