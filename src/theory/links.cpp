// The curves of networks in which a node has one link, or two independent ones.
#include <cmath>
#include <utility>

#include "theory/equations.hpp"
#include "theory/lag.hpp"

namespace bassir::theory {
namespace {

/// The links into the nodes of one group. A link with rates q and r, once its source has adopted,
/// is settled at rate q + r, and passes the product on with chance q / (q + r).
class Links {
 public:
  Links(Group own, const RateRules& rules, Resolution resolution)
      : group(std::move(own)), r_(rules.r), q_changes_(rules.q_changes) {
    // Classes with one q + r can be merged only while that holds.
    Rule passing = classes_at(1);
    pending = Lag(q_changes_ ? passing : compressed(std::move(passing), resolution), rules.initial);
  }

  /// Goes on at another factor on q. The fractions are those of the sources, here and below.
  void enter(const Period& period, Split now) {
    if (!q_changes_) return;
    const double withheld = failed(now) + pending.sum();
    pending.set_rates(classes_at(period.q));
    failed_at_entry_ = withheld - pending.sum();
    entry_ = now;
  }

  /// The chance that the source has adopted and the link fails, at the present factor.
  double failed(Split now) const { return failed_at_entry_ + failing_ * gain_between(entry_, now); }
  /// Its slope in f: the mean of r / (q + r), which is summed apart since it may be tiny.
  double failing() const { return failing_; }

  Group group;
  Lag pending = {{}, 0};  ///< over q + r, weighted by the chance of passing it on

 private:
  Rule classes_at(double factor) {
    Rule passing;
    failing_ = 0;
    for (const Node& q : group.q) {
      for (const Node& r : r_) {
        const double weight = q.weight * r.weight;
        const double rate = q.x * factor + r.x;
        failing_ += q.x == 0 ? weight : rate > 0 ? weight * r.x / rate : 0;
        if (q.x > 0) passing.push_back({rate, rate > 0 ? weight * q.x * factor / rate : weight});
      }
    }
    return passing;
  }

  Rule r_;
  bool q_changes_;
  double failing_ = 0;
  Split entry_;  ///< into the period
  double failed_at_entry_ = 0;
};

std::vector<Links> links_of(const RateRules& rules, Resolution resolution) {
  std::vector<Links> all;
  all.reserve(rules.groups.size());
  for (const Group& group : rules.groups) all.emplace_back(group, rules, resolution);
  return all;
}

/// A node is a non-adopter if it escapes external adoption, with chance P = (1 - f(0)) E[e^(-p t)],
/// and its neighbour has not adopted, or their link has failed or is still pending:
///
///     S = P (S + failed + pending), summed over the groups.
///
/// This is the paper's linear system, in a form that has no cancellation and takes any
/// distribution of rates.
class OneSided : public Equations {
 public:
  OneSided(std::vector<Links> links, double initial)
      : links_(std::move(links)), initial_(initial), now_(starting_at(initial)) {}

  void enter(const Period& period) override {
    period_ = period;
    for (Links& links : links_) links.enter(period, now_);
  }

  bool try_step(double t, double h, Stages& stages) override {
    Matrix matrix{};
    Values right{};
    for (Links& links : links_) {
      Lag& pending = links.pending;
      pending.prepare(h);
      for (std::size_t i = 0; i < stage_count; ++i) {
        const Survival P =
            external_survival(links.group, initial_, period_.P_after(t + h * radau().c[i]));
        for (std::size_t j = 0; j < stage_count; ++j)
          matrix[i][j] += pending.response()[i][j] * P.left;
        matrix[i][i] += P.gone + P.left * links.failing();
        right[i] += P.gone * now_.S - P.left * (links.failed(now_) + pending.carried()[i]);
      }
    }
    gain_ = solve(matrix, right);
    for (std::size_t i = 0; i < stage_count; ++i) stages.split[i] = after(gain_[i]);
    return true;
  }

  void advance() override {
    for (Links& links : links_) links.pending.advance(gain_);
    now_ = after(gain_.back());
  }

 private:
  Split after(double gain) const { return {now_.f + gain, now_.S - gain}; }

  std::vector<Links> links_;
  double initial_;
  Period period_;
  Split now_;
  Values gain_{};
};

/// Until a node adopts, only advertising can win its partner over. So this is `OneSided` with
/// 1 - P for the neighbour's f.
class Pair : public Equations {
 public:
  Pair(std::vector<Links> links, double initial)
      : links_(std::move(links)), initial_(initial), start_(starting_at(initial)) {}

  void enter(const Period& period) override {
    period_ = period;
    for (Links& links : links_) links.enter(period, start_);
  }

  bool try_step(double t, double h, Stages& stages) override {
    Values advertising{};
    for (std::size_t i = 0; i < stage_count; ++i) {
      advertising[i] = period_.P_after(t + h * radau().c[i]);
      partner_[i] = {0, 0};
      for (const Links& links : links_) {
        const Survival P = external_survival(links.group, initial_, advertising[i]);
        partner_[i] = {partner_[i].f + P.gone, partner_[i].S + P.left};
      }
      gain_[i] = gain_between(start_, partner_[i]);
      stages.split[i] = {partner_[i].f, 0};
    }
    for (Links& links : links_) {
      links.pending.prepare(h);
      const Values still_pending = links.pending.sum_after(gain_);
      for (std::size_t i = 0; i < stage_count; ++i) {
        const auto [f, S] = partner_[i];
        const double withheld = links.failed(partner_[i]) + still_pending[i];
        const double P = external_survival(links.group, initial_, advertising[i]).left;
        stages.split[i].f += P * (f - withheld);
        stages.split[i].S += P * (S + withheld);
      }
    }
    return true;
  }

  void advance() override {
    for (Links& links : links_) links.pending.advance(gain_);
    start_ = partner_.back();
  }

 private:
  std::vector<Links> links_;
  double initial_;
  Period period_;
  Split start_;
  std::array<Split, stage_count> partner_;
  Values gain_{};
};

/// Given that a node has not adopted, its two sides are independent one-sided chains at q / 2, so
/// S = S_one_sided^2 / P.
class TwoSided : public Equations {
 public:
  TwoSided(double p, double initial, std::unique_ptr<Equations> side)
      : p_(p), initial_(initial), side_(std::move(side)) {}

  void enter(const Period& period) override {
    period_ = period;
    side_->enter(period);
  }

  bool try_step(double t, double h, Stages& stages) override {
    if (!side_->try_step(t, h, stages)) return false;
    for (std::size_t i = 0; i < stage_count; ++i) {
      const auto [f, S] = stages.split[i];
      const double pt = p_ * period_.P_after(t + h * radau().c[i]);
      const double P = (1 - initial_) * std::exp(-pt);
      const double gone = initial_ - (1 - initial_) * std::expm1(-pt);
      const double both = S < P ? S / P * S : S;
      stages.split[i] = {f < S ? (f * (2 - f) - gone) / P : 1 - both, both};
    }
    return true;
  }

  void advance() override { side_->advance(); }

 private:
  double p_;
  double initial_;
  Period period_;
  std::unique_ptr<Equations> side_;
};

}  // namespace

std::unique_ptr<Equations> one_sided_equations(const RateRules& rules, Resolution resolution) {
  return std::make_unique<OneSided>(links_of(rules, resolution), rules.initial);
}

std::unique_ptr<Equations> pair_equations(const RateRules& rules, Resolution resolution) {
  return std::make_unique<Pair>(links_of(rules, resolution), rules.initial);
}

std::unique_ptr<Equations> two_sided_equations(const RateRules& rules, Resolution resolution) {
  RateRules side = rules;
  side.groups[0].q[0].x /= 2;
  return std::make_unique<TwoSided>(rules.groups[0].p[0].x, rules.initial,
                                    one_sided_equations(side, resolution));
}

}  // namespace bassir::theory
