#include <algorithm>
#include <cmath>

#include "theory/equations.hpp"
#include "theory/lag.hpp"

namespace bassir::theory {
namespace {

constexpr int most_iterations = 25;
constexpr double settled = 1e-11;
/// Of I, relative to f.
constexpr double least_known = 1e-9;

/// S = (1 - f(0)) E[e^(-p t - q Phi)], where Phi' = I and I is a `Lag`. Nonlinear recovery adds
/// r_nl R = r (e^(r_nl Phi) - 1) to its rate. Each step finds Phi by Newton's method. Under a
/// campaign Phi starts afresh in each period, and counts for word of mouth with that period's
/// factor.
class Nonspatial : public Equations {
 public:
  Nonspatial(const RateRules& rules, double r_nl)
      : rules_(rules),
        r_nl_(r_nl),
        contagious_(rules.r, rules.initial),
        start_{starting_at(rules.initial), 0, rules.initial},
        P_(rules.groups.size()) {}

  void enter(const Period& period) override {
    earlier_exposure_ = exposure(start_.Phi);
    earlier_Phi_ += start_.Phi;
    start_.Phi = 0;
    period_ = period;
    is_lost_ = would_grow_from_noise();
  }

  bool try_step(double t, double h, Stages& stages) override {
    if (is_lost_) return false;
    for (std::size_t i = 0; i < stage_count; ++i) {
      for (std::size_t g = 0; g < P_.size(); ++g) {
        P_[g][i] = external_survival(rules_.groups[g], rules_.initial,
                                     period_.P_after(t + h * radau().c[i]));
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
        // A second wave grows from I, so its decay must be resolved even where f hardly moves.
        return !rules_.q_changes || end_.I > start_.I / 100 ||
               start_.I <= least_known * start_.split.f;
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

  double exposure(double Phi) const { return earlier_exposure_ + period_.q * Phi; }

  /// I follows from differences of f. Once a long pause has taken it far below their rounding, a
  /// second wave would start from a wrong I, and so at a wrong time.
  bool would_grow_from_noise() const {
    double advertised = 0, per_contagious = 0, spell = 0;
    for (const Group& group : rules_.groups) {
      const Survival P = external_survival(group, rules_.initial, period_.P);
      const Survival Q = survival(group.q, earlier_exposure_);
      advertised += period_.p * P.flux * Q.left;
      per_contagious += period_.q * P.left * Q.flux;
    }
    for (const auto& [r, weight] : rules_.r) spell += weight / r;
    return per_contagious * spell > 1 &&
           start_.I + advertised / per_contagious < least_known * start_.split.f;
  }

  Values nonlinear_recovery() const {
    Values rate{};
    const double r = rules_.r.front().x;
    if (r_nl_ == 0 || r == 0) return rate;
    for (std::size_t i = 0; i < stage_count; ++i) {
      rate[i] = std::clamp(r * std::expm1(r_nl_ * (earlier_Phi_ + Phi_[i])), 0.0, r_nl_);
    }
    return rate;
  }

  /// One Newton step; true once Phi has settled.
  bool improve(double h, const Matrix& feedback, Stages& stages) {
    Values slopes{};
    for (std::size_t i = 0; i < stage_count; ++i) {
      stages.split[i] = {0, 0};
      for (std::size_t g = 0; g < P_.size(); ++g) {
        const Survival P = P_[g][i], Q = survival(rules_.groups[g].q, exposure(Phi_[i]));
        stages.split[i].f += P.gone + P.left * Q.gone;
        stages.split[i].S += P.left * Q.left;
        slopes[i] -= h * P.left * Q.flux * period_.q;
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
      // So small a change moves the rest linearly.
      const double more = -slopes[i] / h * change[i];
      const double size = std::abs(change[i]);
      // After a pause, all of Phi may be rounding.
      const bool is_unfelt = earlier_Phi_ > 0 && std::abs(more) <= 1e-14 * stages.split[i].f;
      has_settled = has_settled && size <= settled * (earlier_Phi_ + Phi_.back()) &&
                    (is_unfelt || period_.q * size <= settled * exposure(Phi_.back()));
      Phi_[i] += change[i];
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
  Period period_;
  double earlier_exposure_ = 0, earlier_Phi_ = 0;
  bool is_lost_ = false;
  std::vector<std::array<Survival, stage_count>> P_;  ///< by group
  Values Phi_{}, gain_{};
};

}  // namespace

std::unique_ptr<Equations> nonspatial_equations(const RateRules& rules, double r_nl) {
  return std::make_unique<Nonspatial>(rules, r_nl);
}

}  // namespace bassir::theory
