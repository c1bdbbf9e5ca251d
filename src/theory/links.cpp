// The curves of networks in which a node has one link, or two independent ones.
#include <cmath>
#include <utility>

#include "theory/equations.hpp"
#include "theory/lag.hpp"

namespace bassir::theory {
namespace {

/// A link with rates q and r, once its source has adopted, is settled at rate q + r, and passes the
/// product on with chance q / (q + r).
struct Links {
  Rule passing;        ///< over q + r, weighted by that chance
  double failing = 0;  ///< the mean of the rest, summed apart since it may be tiny
};

Links links_of(const RateRules& rules, Resolution resolution) {
  Links links;
  for (const Node& q : rules.q) {
    for (const Node& r : rules.r) {
      const double weight = q.weight * r.weight;
      const double rate = q.x + r.x;
      links.failing += q.x > 0 ? weight * r.x / rate : weight;
      if (q.x > 0) links.passing.push_back({rate, weight * q.x / rate});
    }
  }
  links.passing = compressed(std::move(links.passing), resolution);
  return links;
}

/// A node is a non-adopter if it escapes external adoption, with chance P = E[e^(-p t)], and its
/// neighbour has not adopted, or their link has failed or is still pending:
///
///     S = P (S + failing f + pending).
///
/// The pending links are a `Lag`. This is the paper's linear system, in a form that has no
/// cancellation and takes any distribution of rates.
class OneSided : public Equations {
 public:
  OneSided(Rule p, Links links)
      : p_(std::move(p)), failing_(links.failing), pending_(std::move(links.passing)) {}

  bool try_step(double t, double h, Stages& stages) override {
    pending_.prepare(h);
    Matrix matrix = pending_.response();
    Values right{};
    for (std::size_t i = 0; i < stage_count; ++i) {
      const Survival P = survival(p_, t + h * radau().c[i]);
      for (double& entry : matrix[i]) entry *= P.left;
      matrix[i][i] += P.gone + P.left * failing_;
      right[i] = P.gone * now_.S - P.left * (failing_ * now_.f + pending_.carried()[i]);
    }
    gain_ = solve(matrix, right);
    for (std::size_t i = 0; i < stage_count; ++i) stages.split[i] = after(gain_[i]);
    return true;
  }

  void advance() override {
    pending_.advance(gain_);
    now_ = after(gain_.back());
  }

 private:
  Split after(double gain) const { return {now_.f + gain, now_.S - gain}; }

  Rule p_;
  double failing_;
  Lag pending_;
  Split now_;
  Values gain_{};
};

/// Until a node adopts, only advertising can win its partner over. So this is `OneSided` with
/// 1 - P for the neighbour's f.
class Pair : public Equations {
 public:
  Pair(Rule p, Links links)
      : p_(std::move(p)), failing_(links.failing), pending_(std::move(links.passing)) {}

  bool try_step(double t, double h, Stages& stages) override {
    pending_.prepare(h);
    for (std::size_t i = 0; i < stage_count; ++i) {
      const Survival P = survival(p_, t + h * radau().c[i]);
      partner_[i] = {P.gone, P.left};
      gain_[i] = gain_between(start_, partner_[i]);
    }
    const Values pending = pending_.sum_after(gain_);
    for (std::size_t i = 0; i < stage_count; ++i) {
      const auto [f, S] = partner_[i];
      const double withheld = failing_ * f + pending[i];
      stages.split[i] = {f + S * (f - withheld), S * (S + withheld)};
    }
    return true;
  }

  void advance() override {
    pending_.advance(gain_);
    start_ = partner_.back();
  }

 private:
  Rule p_;
  double failing_;
  Lag pending_;
  Split start_;
  std::array<Split, stage_count> partner_;
  Values gain_{};
};

/// Given that a node has not adopted, its two sides are independent one-sided chains at q / 2, so
/// S = e^(p t) S_one_sided^2.
class TwoSided : public Equations {
 public:
  TwoSided(double p, std::unique_ptr<Equations> side) : p_(p), side_(std::move(side)) {}

  bool try_step(double t, double h, Stages& stages) override {
    if (!side_->try_step(t, h, stages)) return false;
    for (std::size_t i = 0; i < stage_count; ++i) {
      const auto [f, S] = stages.split[i];
      const double pt = p_ * (t + h * radau().c[i]);
      const double P = std::exp(-pt);
      const double both = S < P ? S / P * S : S;
      stages.split[i] = {f < S ? (f * (2 - f) + std::expm1(-pt)) / P : 1 - both, both};
    }
    return true;
  }

  void advance() override { side_->advance(); }

 private:
  double p_;
  std::unique_ptr<Equations> side_;
};

}  // namespace

std::unique_ptr<Equations> one_sided_equations(const RateRules& rules, Resolution resolution) {
  return std::make_unique<OneSided>(rules.p, links_of(rules, resolution));
}

std::unique_ptr<Equations> pair_equations(const RateRules& rules, Resolution resolution) {
  return std::make_unique<Pair>(rules.p, links_of(rules, resolution));
}

std::unique_ptr<Equations> two_sided_equations(const Rates& rates, Resolution resolution) {
  const RateRules side = rate_rules({rates.p, rates.q / 2, rates.r}, {}, resolution);
  return std::make_unique<TwoSided>(rates.p, one_sided_equations(side, resolution));
}

}  // namespace bassir::theory
