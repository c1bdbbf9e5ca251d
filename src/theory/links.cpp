// The curves of networks in which a node has one link, or two independent ones.
#include <cmath>
#include <utility>

#include "theory/equations.hpp"
#include "theory/lag.hpp"

namespace bassir::theory {
namespace {

/// The links into the nodes of one group, from those of one cohort. A link with rates q and r, once
/// its source has adopted, is settled at rate q + r, and passes the product on with chance q / (q +
/// r).
class Links {
 public:
  Links(Group own, std::size_t own_cohort, std::size_t from, const RateRules& rules,
        Resolution resolution)
      : group(std::move(own)),
        target(own_cohort),
        source(from),
        r_(rules.cohorts[from].r),
        entry_{0, rules.cohorts[from].share},
        q_changes_(rules.q_changes) {
    // Classes with one q + r can be merged only while that holds.
    Rule passing = classes_at(1);
    pending = Lag(q_changes_ ? passing : compressed(std::move(passing), resolution),
                  entry_.S * rules.initial);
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
  std::size_t target, source;  ///< cohorts
  Lag pending = {{}, 0};       ///< over q + r, weighted by the chance of passing it on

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
  Split entry_;  ///< into the period
  bool q_changes_;
  double failing_ = 0;
  double failed_at_entry_ = 0;
};

std::vector<Links> links_of(const RateRules& rules, Resolution resolution) {
  std::vector<Links> all;
  for (std::size_t c = 0; c < rules.cohorts.size(); ++c) {
    for (const Group& group : rules.cohorts[c].groups) {
      for (std::size_t source = 0; source < rules.cohorts.size(); ++source)
        all.emplace_back(group, c, source, rules, resolution);
    }
  }
  return all;
}

std::vector<Split> starts_of(const RateRules& rules) {
  std::vector<Split> starts(rules.cohorts.size());
  for (std::size_t c = 0; c < starts.size(); ++c)
    starts[c] = starting_at(rules.initial, rules.cohorts[c]);
  return starts;
}

/// A node is a non-adopter if it escapes external adoption, with chance P = (1 - f(0)) E[e^(-p t)],
/// and its neighbour has not adopted, or their link has failed or is still pending:
///
///     S = P (S + failed + pending), summed over the groups.
///
/// This is the paper's linear system, in a form that has no cancellation and takes any
/// distribution of rates.
///
/// The unknowns are the gains of all nodes, and of each cohort but the first. The equation of such
/// a cohort is the part of that sum over its own groups.
class OneSided : public Equations {
 public:
  OneSided(const RateRules& rules, Resolution resolution)
      : links_(links_of(rules, resolution)),
        initial_(rules.initial),
        now_(starting_at(initial_)),
        cohorts_(starts_of(rules)) {}

  void enter(const Period& period) override {
    period_ = period;
    for (Links& links : links_) links.enter(period, cohorts_[links.source]);
  }

  bool try_step(double t, double h, Stages& stages) override {
    const std::size_t count = cohorts_.size();
    system_.assign(count * count, {});
    gains_.assign(count, {});
    for (std::size_t c = 1; c < count; ++c) {
      gains_[c].fill(cohorts_[c].f < cohorts_[c].S ? -cohorts_[c].f : cohorts_[c].S);
      for (std::size_t i = 0; i < stage_count; ++i) system_[c * count + c][i][i] = 1;
    }
    for (Links& links : links_) {
      links.pending.prepare(h);
      for (std::size_t i = 0; i < stage_count; ++i)
        add_terms(links, i,
                  external_survival(links.group, initial_, period_.P_after(t + h * radau().c[i])));
    }
    solve_in_blocks(system_, gains_);
    for (std::size_t i = 0; i < stage_count; ++i) stages.split[i] = after(now_, gains_[0][i]);
    stages.later_gains.assign(gains_.begin() + 1, gains_.end());
    return true;
  }

  void advance(const Stages& stages) override {
    for (Links& links : links_) links.pending.advance(stages.gain_of(links.source, gains_[0]));
    now_ = after(now_, gains_[0].back());
    for (std::size_t c = 0; c < cohorts_.size(); ++c)
      cohorts_[c] = after(cohorts_[c], stages.gain_of(c, gains_[0]).back());
  }

 private:
  static Split after(Split start, double gain) { return {start.f + gain, start.S - gain}; }

  /// Those of stage i. What does not depend on the source comes with the first.
  void add_terms(const Links& links, std::size_t i, Survival P) {
    const std::size_t count = cohorts_.size();
    const bool is_first = links.source == 0;
    const double withheld =
        P.left * (links.failed(cohorts_[links.source]) + links.pending.carried()[i]);
    const auto add_links = [&](std::size_t row, std::size_t column, double sign, double diagonal) {
      Values& entries = system_[row * count + column][i];
      for (std::size_t j = 0; j < stage_count; ++j)
        entries[j] += links.pending.response()[i][j] * (sign * P.left);
      entries[i] += diagonal + sign * P.left * links.failing();
    };
    const auto add_row = [&](std::size_t row, double diagonal, double right) {
      add_links(row, links.source, 1, is_first ? diagonal : 0);
      // The first cohort gains what the others leave.
      for (std::size_t c = 1; c < count && is_first; ++c) add_links(row, c, -1, 0);
      gains_[row][i] += (is_first ? right : 0) - withheld;
    };
    add_row(0, P.gone, P.gone * now_.S);
    if (links.target == 0) return;
    const Split own = cohorts_[links.target];
    add_row(links.target, -P.left, own.f < own.S ? P.gone + P.left * now_.f : -P.left * now_.S);
  }

  std::vector<Links> links_;
  double initial_;
  Period period_;
  Split now_;
  std::vector<Split> cohorts_;
  std::vector<Matrix> system_;
  std::vector<Values> gains_;
};

/// Until a node adopts, only advertising can win its partner over. So this is `OneSided` with
/// 1 - P for the neighbour's f.
class Pair : public Equations {
 public:
  Pair(const RateRules& rules, Resolution resolution)
      : links_(links_of(rules, resolution)), initial_(rules.initial) {
    for (const Split start : starts_of(rules)) cohorts_.push_back({start, start});
  }

  void enter(const Period& period) override {
    period_ = period;
    for (Links& links : links_) links.enter(period, cohorts_[links.source].partner_start);
  }

  bool try_step(double t, double h, Stages& stages) override {
    const auto survival_at = [&](const Links& links, std::size_t i) {
      return external_survival(links.group, initial_, period_.P_after(t + h * radau().c[i]));
    };
    for (Part& part : cohorts_) part.partner.fill({0, 0});
    for (const Links& links : links_) {
      for (std::size_t i = 0; i < stage_count && links.source == 0; ++i) {
        Split& partner = cohorts_[links.target].partner[i];
        const Survival P = survival_at(links, i);
        partner = {partner.f + P.gone, partner.S + P.left};
      }
    }
    for (Part& part : cohorts_) {
      for (std::size_t i = 0; i < stage_count; ++i) {
        part.partner_gain[i] = gain_between(part.partner_start, part.partner[i]);
        part.own[i] = {part.partner[i].f, 0};
      }
    }
    for (Links& links : links_) {
      const Part& source = cohorts_[links.source];
      links.pending.prepare(h);
      const Values still_pending = links.pending.sum_after(source.partner_gain);
      for (std::size_t i = 0; i < stage_count; ++i) {
        const auto [f, S] = source.partner[i];
        const double withheld = links.failed(source.partner[i]) + still_pending[i];
        const double P = survival_at(links, i).left;
        cohorts_[links.target].own[i].f += P * (f - withheld);
        cohorts_[links.target].own[i].S += P * (S + withheld);
      }
    }
    stages.split = cohorts_[0].own;
    for (const Part& part : std::span(cohorts_).subspan(1)) {
      Values& gain = stages.later_gains.emplace_back();
      for (std::size_t i = 0; i < stage_count; ++i) {
        stages.split[i] = {stages.split[i].f + part.own[i].f, stages.split[i].S + part.own[i].S};
        gain[i] = gain_between(part.own_start, part.own[i]);
      }
    }
    return true;
  }

  void advance(const Stages&) override {
    for (Links& links : links_) links.pending.advance(cohorts_[links.source].partner_gain);
    for (Part& part : cohorts_) {
      part.partner_start = part.partner.back();
      part.own_start = part.own.back();
    }
  }

 private:
  /// A cohort's nodes as partners, whom only advertising wins over, and as they are.
  struct Part {
    Split partner_start, own_start;
    std::array<Split, stage_count> partner{}, own{};
    Values partner_gain{};
  };

  std::vector<Links> links_;
  double initial_;
  Period period_;
  std::vector<Part> cohorts_;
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

  void advance(const Stages& stages) override { side_->advance(stages); }

 private:
  double p_;
  double initial_;
  Period period_;
  std::unique_ptr<Equations> side_;
};

}  // namespace

std::unique_ptr<Equations> one_sided_equations(const RateRules& rules, Resolution resolution) {
  return std::make_unique<OneSided>(rules, resolution);
}

std::unique_ptr<Equations> pair_equations(const RateRules& rules, Resolution resolution) {
  return std::make_unique<Pair>(rules, resolution);
}

std::unique_ptr<Equations> two_sided_equations(const RateRules& rules, Resolution resolution) {
  RateRules side = rules;
  Group& group = side.cohorts[0].groups[0];
  group.q[0].x /= 2;
  return std::make_unique<TwoSided>(group.p[0].x, rules.initial,
                                    one_sided_equations(side, resolution));
}

}  // namespace bassir::theory
