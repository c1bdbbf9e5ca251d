#include <algorithm>
#include <cmath>

#include "theory/equations.hpp"
#include "theory/lag.hpp"

namespace bassir::theory {
namespace {

constexpr int most_iterations = 25;
constexpr double settled = 1e-11;

/// S = (1 - f(0)) E[e^(-p t - q Phi)], where Phi' = I and I is a `Lag`. Nonlinear recovery adds
/// r_nl R = r (e^(r_nl Phi) - 1) to its rate. Each step finds Phi by Newton's method.
class Nonspatial : public Equations {
 public:
  Nonspatial(const RateRules& rules, double r_nl)
      : rules_(rules),
        r_nl_(r_nl),
        contagious_(rules.r, rules.initial),
        start_{starting_at(rules.initial), 0, rules.initial},
        P_(rules.groups.size()) {}

  bool try_step(double t, double h, Stages& stages) override {
    for (std::size_t i = 0; i < stage_count; ++i) {
      for (std::size_t g = 0; g < P_.size(); ++g) {
        P_[g][i] = external_survival(rules_.groups[g], rules_.initial, t + h * radau().c[i]);
      }
      Phi_[i] = start_.Phi + h * radau().c[i] * start_.I;
    }
    Matrix feedback{};
    for (int iteration = 0; iteration < most_iterations; ++iteration) {
      // The rate of nonlinear recovery trails by one iteration, which keeps I linear in the gain.
      if (iteration == 0 || r_nl_ > 0) {
        stages.nonlinear_recovery = nonlinear_recovery();
        contagious_.prepare(h, stages.nonlinear_recovery);
        feedback = radau().integral * contagious_.response();
      }
      if (improve(h, feedback, stages)) {
        end_ = {stages.split.back(), Phi_.back(), contagious_.sum_after(gain_).back()};
        return true;
      }
    }
    return false;
  }

  void advance() override {
    contagious_.advance(gain_);
    start_ = end_;
  }

 private:
  struct State {
    Split split;
    double Phi = 0;
    double I = 0;
  };

  Values nonlinear_recovery() const {
    Values rate{};
    const double r = rules_.r.front().x;
    if (r_nl_ == 0 || r == 0) return rate;
    for (std::size_t i = 0; i < stage_count; ++i) {
      rate[i] = std::clamp(r * std::expm1(r_nl_ * Phi_[i]), 0.0, r_nl_);
    }
    return rate;
  }

  /// One Newton step; true once Phi has settled.
  bool improve(double h, const Matrix& feedback, Stages& stages) {
    Values slopes{};
    for (std::size_t i = 0; i < stage_count; ++i) {
      stages.split[i] = {0, 0};
      for (std::size_t g = 0; g < P_.size(); ++g) {
        const Survival P = P_[g][i], Q = survival(rules_.groups[g].q, Phi_[i]);
        stages.split[i].f += P.gone + P.left * Q.gone;
        stages.split[i].S += P.left * Q.left;
        slopes[i] -= h * P.left * Q.flux;
      }
      gain_[i] = gain_between(start_.split, stages.split[i]);
    }
    Values residual = radau().integral * contagious_.sum_after(gain_);
    for (std::size_t i = 0; i < stage_count; ++i) {
      residual[i] = start_.Phi - Phi_[i] + h * residual[i];
    }
    const Values change = solve(identity_plus(feedback, slopes), residual);
    bool has_settled = true;
    for (std::size_t i = 0; i < stage_count; ++i) {
      has_settled = has_settled && std::abs(change[i]) <= settled * Phi_.back();
      Phi_[i] += change[i];
      // So small a change moves the rest linearly.
      const double more = -slopes[i] / h * change[i];
      gain_[i] += more;
      stages.split[i].f += more;
      stages.split[i].S -= more;
    }
    return has_settled;
  }

  RateRules rules_;
  double r_nl_;
  Lag contagious_;
  State start_, end_;
  std::vector<std::array<Survival, stage_count>> P_;  ///< by group
  Values Phi_{}, gain_{};
};

}  // namespace

std::unique_ptr<Equations> nonspatial_equations(const RateRules& rules, double r_nl) {
  return std::make_unique<Nonspatial>(rules, r_nl);
}

}  // namespace bassir::theory
