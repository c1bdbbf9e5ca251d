#pragma once

#include <memory>

#include "model/campaign.hpp"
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
  /// What each cohort but the first has gained since the start of the step, as a part of all nodes.
  std::vector<Values> later_gains = {};

  /// That of any cohort, from the gain of all.
  Values gain_of(std::size_t cohort, Values gain) const {
    if (cohort > 0) return later_gains[cohort - 1];
    for (const Values& later : later_gains) {
      for (std::size_t i = 0; i < stage_count; ++i) gain[i] -= later[i];
    }
    return gain;
  }
};

/// A cohort's part of the fractions at t = 0.
inline Split starting_at(double initial, const Cohort& cohort) {
  return {cohort.share * initial, cohort.share * (1 - initial)};
}

/// The equations of one limit curve, with their state, which starts at t = 0.
class Equations {
 public:
  virtual ~Equations() = default;

  /// Comes before the steps of each period of the campaign, the first included.
  virtual void enter(const Period& period) = 0;

  /// Solves the step from the current time t to t + h, both from the period's start. False if it is
  /// too long to solve.
  virtual bool try_step(double t, double h, Stages& stages) = 0;

  /// Moves to the end of the step that was tried last, and gave those stages.
  virtual void advance(const Stages& stages) = 0;
};

std::unique_ptr<Equations> one_sided_equations(const RateRules& rules, Resolution resolution);
std::unique_ptr<Equations> pair_equations(const RateRules& rules, Resolution resolution);
/// All nodes must have the same rates.
std::unique_ptr<Equations> two_sided_equations(const RateRules& rules, Resolution resolution);
/// With r_nl > 0, all nodes must have the same r.
std::unique_ptr<Equations> nonspatial_equations(const RateRules& rules, double r_nl);

}  // namespace bassir::theory
