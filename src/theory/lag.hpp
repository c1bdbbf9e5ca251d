#pragma once

#include <utility>
#include <vector>

#include "theory/equations.hpp"

namespace bassir::theory {

/// Classes that fill as f grows and drain at their own rates x: e' = f' - x e, with e(0) = f(0).
/// Where the rates are those of recovery, their weighted sum is I.
class Lag {
 public:
  Lag(Rule rates, double initial);

  /// Gives the same classes other rates and weights.
  void set_rates(Rule rates) { rates_ = std::move(rates); }
  /// The weighted sum now.
  double sum() const;

  /// Sets up a step of length h, in which every class drains faster by `extra_rate`. If f then
  /// gains `gain` by each stage, the weighted sum is `carried() + response() * gain`.
  void prepare(double h, const Values& extra_rate = {});

  const Values& carried() const { return carried_; }
  const Matrix& response() const { return response_; }
  Values sum_after(const Values& gain) const;

  /// Moves to the end of the prepared step.
  void advance(const Values& gain);

 private:
  Rule rates_;
  std::vector<double> levels_;
  std::vector<Values> end_responses_;  ///< of each class, at the last stage
  Values carried_{};
  Matrix response_{};
};

/// I, as a lag for each cohort.
class Contagious {
 public:
  explicit Contagious(const RateRules& rules);

  void prepare(double h, const Values& extra_rate);
  const Matrix& response(std::size_t cohort) const { return lags_[cohort].response(); }
  /// `gain` is that of all cohorts.
  Values sum_after(const Values& gain, const Stages& stages) const;
  void advance(const Values& gain, const Stages& stages);

 private:
  std::vector<Lag> lags_;
};

}  // namespace bassir::theory
