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
        contagious_(rules),
        start_{starting_at(rules.initial), 0, rules.initial} {
    for (const Cohort& cohort : rules.cohorts)
      parts_.push_back(
          {starting_at(rules.initial, cohort), {}, decltype(Part::P)(cohort.groups.size())});
  }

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
      for (std::size_t c = 0; c < parts_.size(); ++c) {
        for (std::size_t g = 0; g < parts_[c].P.size(); ++g) {
          parts_[c].P[g][i] = external_survival(rules_.cohorts[c].groups[g], rules_.initial,
                                                period_.P_after(t + h * radau().c[i]));
        }
      }
      Phi_[i] = start_.Phi + h * radau().c[i] * start_.I;
    }
    stages.later_gains.resize(parts_.size() - 1);
    for (int iteration = 0; iteration < most_iterations; ++iteration) {
      // The rate of nonlinear recovery trails by one iteration, which keeps I linear in the gain.
      if (iteration == 0 || r_nl_ > 0) {
        stages.nonlinear_recovery = nonlinear_recovery();
        contagious_.prepare(h, stages.nonlinear_recovery);
        for (std::size_t c = 0; c < parts_.size(); ++c)
          parts_[c].feedback = radau().integral * contagious_.response(c);
      }
      if (improve(h, stages)) {
        end_ = {stages.split.back(), Phi_.back(), contagious_.sum_after(gain_, stages).back()};
        // A second wave grows from I, so its decay must be resolved even where f hardly moves.
        return !rules_.q_changes || end_.I > start_.I / 100 ||
               start_.I <= least_known * start_.split.f;
      }
    }
    return false;
  }

  void advance(const Stages& stages) override {
    contagious_.advance(gain_, stages);
    for (Part& part : parts_) part.start = part.end;
    start_ = end_;
  }

 private:
  struct State {
    Split split;
    double Phi = 0;
    double I = 0;
  };

  /// Of one cohort.
  struct Part {
    Split start, end;
    std::vector<std::array<Survival, stage_count>> P;  ///< by group
    Matrix feedback{};
    Values slopes{};
  };

  double exposure(double Phi) const { return earlier_exposure_ + period_.q * Phi; }

  /// I follows from differences of f. Once a long pause has taken it far below their rounding, a
  /// second wave would start from a wrong I, and so at a wrong time.
  bool would_grow_from_noise() const {
    double advertised = 0, per_contagious = 0, offspring = 0;
    for (const Cohort& cohort : rules_.cohorts) {
      double own = 0, spell = 0;
      for (const Group& group : cohort.groups) {
        const Survival P = external_survival(group, rules_.initial, period_.P);
        const Survival Q = survival(group.q, earlier_exposure_);
        advertised += period_.p * P.flux * Q.left;
        own += period_.q * P.left * Q.flux;
      }
      for (const auto& [r, weight] : cohort.r) spell += weight / r;
      per_contagious += own;
      offspring += own > 0 ? own * spell : 0;
    }
    return offspring > 1 && start_.I + advertised / per_contagious < least_known * start_.split.f;
  }

  Values nonlinear_recovery() const {
    Values rate{};
    const double r = rules_.cohorts[0].r[0].x;
    if (r_nl_ == 0 || r == 0) return rate;
    for (std::size_t i = 0; i < stage_count; ++i) {
      rate[i] = std::clamp(r * std::expm1(r_nl_ * (earlier_Phi_ + Phi_[i])), 0.0, r_nl_);
    }
    return rate;
  }

  /// The stages at the present Phi. Returns the slopes of all cohorts together.
  Values evaluate(double h, Stages& stages) {
    Values slopes{};
    stages.split.fill({0, 0});
    for (std::size_t c = 0; c < parts_.size(); ++c) {
      Part& part = parts_[c];
      part.slopes = {};
      for (std::size_t i = 0; i < stage_count; ++i) {
        part.end = {0, 0};
        for (std::size_t g = 0; g < part.P.size(); ++g) {
          const Survival P = part.P[g][i],
                         Q = survival(rules_.cohorts[c].groups[g].q, exposure(Phi_[i]));
          part.end.f += P.gone + P.left * Q.gone;
          part.end.S += P.left * Q.left;
          part.slopes[i] -= h * P.left * Q.flux * period_.q;
        }
        stages.split[i] = {stages.split[i].f + part.end.f, stages.split[i].S + part.end.S};
        slopes[i] += part.slopes[i];
        if (c > 0) stages.later_gains[c - 1][i] = gain_between(part.start, part.end);
      }
    }
    for (std::size_t i = 0; i < stage_count; ++i)
      gain_[i] = gain_between(start_.split, stages.split[i]);
    return slopes;
  }

  /// One Newton step; true once Phi has settled.
  bool improve(double h, Stages& stages) {
    const Values slopes = evaluate(h, stages);
    Matrix jacobian = identity_plus(parts_[0].feedback, parts_[0].slopes);
    for (const Part& part : std::span(parts_).subspan(1)) {
      for (std::size_t i = 0; i < stage_count; ++i) {
        for (std::size_t j = 0; j < stage_count; ++j)
          jacobian[i][j] += part.feedback[i][j] * part.slopes[j];
      }
    }
    Values residual = radau().integral * contagious_.sum_after(gain_, stages);
    for (std::size_t i = 0; i < stage_count; ++i) {
      residual[i] = start_.Phi - Phi_[i] + h * residual[i];
    }
    const Values change = solve(jacobian, residual);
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
      for (std::size_t c = 1; c < parts_.size(); ++c) {
        const double own = -parts_[c].slopes[i] / h * change[i];
        stages.later_gains[c - 1][i] += own;
        if (i + 1 == stage_count) parts_[c].end = {parts_[c].end.f + own, parts_[c].end.S - own};
      }
    }
    return has_settled;
  }

  RateRules rules_;
  double r_nl_;
  Contagious contagious_;
  State start_, end_;
  Period period_;
  double earlier_exposure_ = 0, earlier_Phi_ = 0;
  bool is_lost_ = false;
  std::vector<Part> parts_;
  Values Phi_{}, gain_{};
};

}  // namespace

std::unique_ptr<Equations> nonspatial_equations(const RateRules& rules, double r_nl) {
  return std::make_unique<Nonspatial>(rules, r_nl);
}

}  // namespace bassir::theory
