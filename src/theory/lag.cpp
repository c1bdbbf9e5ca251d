#include "theory/lag.hpp"

#include <utility>

namespace bassir::theory {

Lag::Lag(Rule rates, double initial)
    : rates_(std::move(rates)), levels_(rates_.size(), initial), end_responses_(rates_.size()) {}

double Lag::sum() const {
  double total = 0;
  for (std::size_t k = 0; k < rates_.size(); ++k) total += rates_[k].weight * levels_[k];
  return total;
}

void Lag::prepare(double h, const Values& extra_rate) {
  carried_ = {};
  response_ = {};
  for (std::size_t k = 0; k < rates_.size(); ++k) {
    Values drain = extra_rate;
    for (double& rate : drain) rate = h * (rate + rates_[k].x);
    const Matrix own = inverse(identity_plus(radau().integral, drain));
    end_responses_[k] = own.back();
    for (std::size_t i = 0; i < stage_count; ++i) {
      double row_sum = 0;
      for (std::size_t j = 0; j < stage_count; ++j) {
        response_[i][j] += rates_[k].weight * own[i][j];
        row_sum += own[i][j];
      }
      carried_[i] += rates_[k].weight * levels_[k] * row_sum;
    }
  }
}

Values Lag::sum_after(const Values& gain) const {
  Values sum = response_ * gain;
  for (std::size_t i = 0; i < stage_count; ++i) sum[i] += carried_[i];
  return sum;
}

void Lag::advance(const Values& gain) {
  for (std::size_t k = 0; k < rates_.size(); ++k) {
    Values filled = gain;
    for (double& level : filled) level += levels_[k];
    levels_[k] = dot(end_responses_[k], filled);
  }
}

Contagious::Contagious(const RateRules& rules) {
  for (const Cohort& cohort : rules.cohorts)
    lags_.emplace_back(cohort.r, cohort.share * rules.initial);
}

void Contagious::prepare(double h, const Values& extra_rate) {
  for (Lag& lag : lags_) lag.prepare(h, extra_rate);
}

Values Contagious::sum_after(const Values& gain, const Stages& stages) const {
  Values sum{};
  for (std::size_t c = 0; c < lags_.size(); ++c) {
    const Values own = lags_[c].sum_after(stages.gain_of(c, gain));
    for (std::size_t i = 0; i < stage_count; ++i) sum[i] += own[i];
  }
  return sum;
}

void Contagious::advance(const Values& gain, const Stages& stages) {
  for (std::size_t c = 0; c < lags_.size(); ++c) lags_[c].advance(stages.gain_of(c, gain));
}

}  // namespace bassir::theory
