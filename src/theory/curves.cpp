#include "theory/curves.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>
#include <stdexcept>

#include "theory/bisect.hpp"
#include "theory/closed_forms.hpp"
#include "theory/equations.hpp"
#include "theory/lag.hpp"
#include "theory/polynomial.hpp"

namespace bassir {
namespace {

using namespace theory;
using StepPolynomial = Polynomial<stage_count + 1>;

constexpr double infinity = std::numeric_limits<double>::infinity();
/// On a step's last terms, relative to the smaller of f and S. The error itself is far below them.
constexpr double tolerance = 1e-9;
/// Ordinary curves take tens of steps. Past this many in one period, rounding has taken over.
constexpr int most_steps = 20'000;
/// Every distribution of p has brought half to adopt by this many times 1 / p.
constexpr double latest_crossing = 50;

struct Request {
  Limit limit;
  Rates rates;
  Heterogeneity heterogeneity;
  std::span<const double> times;
  CurveOptions options;
  const Timetable& timetable;
  const Mixture& mixture;
  bool f_only = true;
  double level = 0.5;  ///< the crossing that `Curve::t_half` reports
};

/// The polynomial over a step from 0 to 1 through a start and the stages.
StepPolynomial through(double start, const Values& values) {
  std::array<double, stage_count + 1> x{0}, y{start};
  std::copy(radau().c.begin(), radau().c.end(), x.begin() + 1);
  std::copy(values.begin(), values.end(), y.begin() + 1);
  return {x, y};
}

/// The size of the last Chebyshev terms. Two are used, since one can vanish by chance.
double last_terms(const StepPolynomial& polynomial) {
  constexpr double chebyshev_scale = 2.0 / (1 << (2 * stage_count));
  return chebyshev_scale * std::max(std::abs(polynomial.divided_difference(stage_count)),
                                    std::abs(polynomial.divided_difference(stage_count - 1)) / 8);
}

/// f and S over one step, through whichever is in danger of being tiny.
class SplitPolynomial {
 public:
  SplitPolynomial(Split start, const Stages& stages)
      : holds_f_(start.f < 0.25), polynomial_(fit(start, stages)) {}

  Split operator()(double x) const {
    const double held = std::clamp(polynomial_(x), 0.0, 1.0);
    return holds_f_ ? Split{held, 1 - held} : Split{1 - held, held};
  }

  double error() const { return last_terms(polynomial_); }

 private:
  StepPolynomial fit(Split start, const Stages& stages) const {
    const auto held = holds_f_ ? &Split::f : &Split::S;
    Values values{};
    for (std::size_t i = 0; i < stage_count; ++i) values[i] = stages.split[i].*held;
    return through(start.*held, values);
  }

  bool holds_f_;
  StepPolynomial polynomial_;
};

std::unique_ptr<Equations> equations_of(const Request& request, const RateRules& rules,
                                        Resolution resolution) {
  if (request.limit == Limit::nonspatial) return nonspatial_equations(rules, request.rates.r_nl);
  if (request.limit == Limit::two_sided) return two_sided_equations(rules, resolution);
  if (request.limit == Limit::pair) return pair_equations(rules, resolution);
  return one_sided_equations(rules, resolution);
}

/// By when f has reached any level that it ever will.
double horizon_of(const Request& request) {
  const auto& [p, q, r, r_nl] = request.rates;
  const double last = request.times.empty() ? 0 : request.times.back();
  const Period& period = request.timetable.periods().back();
  if (!request.mixture.empty()) {
    // A segment may depend on word of mouth from the smallest of the others.
    double slowest = infinity, least_share = 1;
    for (const MixturePart& part : request.mixture) least_share = std::min(least_share, part.share);
    for (const MixturePart& part : request.mixture) {
      for (const double rate :
           {p * period.p * part.factors.p, q * period.q * part.factors.q * least_share})
        slowest = rate > 0 ? std::min(slowest, rate) : slowest;
    }
    const double start = request.options.initial > 0 ? request.options.initial : 1;
    return std::max(last, period.start + 1e3 / (slowest * start) + smallest_scale);
  }
  if (p * period.p > 0) return std::max(last, period.start + latest_crossing / (p * period.p));
  // Word of mouth alone is at its slowest on a ring, where it acts as advertising at this rate.
  // Heterogeneity draws that out, and late steps cost little.
  const double rate = external_curve(p, request.options.initial, period.P) * q * period.q;
  return std::max(last, period.start + (rate > 0 ? 1e6 / rate : smallest_scale));
}

/// Steps through time, and reads the curve off each step's polynomials.
class Integrator {
 public:
  explicit Integrator(const Request& request)
      : request_(request),
        horizon_(horizon_of(request)),
        negligible_(request.f_only ? 1e-3 : 1e-280),
        now_(starting_at(request.options.initial)),
        I_(now_.f) {
    const Timetable& timetable = request.timetable;
    const Resolution resolution = {
        std::max({horizon_, timetable.P(horizon_), timetable.Q(horizon_)}),
        request.f_only ? 11.0 : 24.0};
    RateRules rules = rate_rules(request.rates, request.heterogeneity, request.options,
                                 request.mixture, resolution);
    rules.q_changes = timetable.changes_q();
    equations_ = equations_of(request, rules, resolution);
    if (!request.f_only) contagious_.emplace(rules);
    curve_.t_half = now_.f >= request.level ? 0 : infinity;
  }

  Curve run() {
    for (const Period& period : request_.timetable.periods()) {
      if (finished() || !pass(period)) break;
    }
    const double unknown = std::numeric_limits<double>::quiet_NaN();
    if (!finished() && curve_.t_half == infinity) curve_.t_half = unknown;
    while (curve_.f.size() < request_.times.size()) record({unknown, unknown}, unknown);
    return std::move(curve_);
  }

 private:
  /// False unless it reaches the period's end.
  bool pass(const Period& period) {
    const auto& [p, q, r, r_nl] = request_.rates;
    equations_->enter(period);
    start_ = period.start;
    t_ = 0;
    double h = std::min(0.25 / (p * period.p + q * period.q + r + r_nl), horizon_);
    for (int step = 0; step < most_steps && !finished(); ++step) {
      const double left = period.end - period.start - t_;
      h = std::min(h, left);
      const double error = try_step(h);
      if (error <= tolerance && h == left) return true;
      const double excess = error / tolerance;
      h *= std::isfinite(excess) ? std::clamp(0.8 * std::pow(excess, -1.0 / stage_count), 0.2, 3.0)
                                 : 0.3;
    }
    return false;
  }

  bool finished() const {
    return curve_.f.size() == request_.times.size() &&
           (curve_.t_half < infinity || start_ + t_ >= horizon_);
  }

  /// Takes the step if its relative error, which it returns, is within the tolerance.
  double try_step(double h) {
    Stages stages;
    if (!equations_->try_step(t_, h, stages)) return infinity;
    const Split end = stages.split.back();
    const SplitPolynomial split(now_, stages);
    const double scale = std::abs(std::min(stages.split.front().f, end.S + negligible_));
    // Until advertising starts, f may be 0.
    double error = split.error() == 0 ? 0 : split.error() / scale;

    Values gain{}, I{};
    if (contagious_) {
      contagious_->prepare(h, stages.nonlinear_recovery);
      for (std::size_t i = 0; i < stage_count; ++i) gain[i] = gain_between(now_, stages.split[i]);
      I = contagious_->sum_after(gain, stages);
      // I follows from differences of f, so it cannot be resolved far below them.
      error = std::max(error, last_terms(through(I_, I)) / (std::abs(I.back()) + 1e-3 * scale));
    }
    if (!(error <= tolerance)) return error;

    read_off(h, split, contagious_ ? std::optional(through(I_, I)) : std::nullopt);
    equations_->advance(stages);
    if (contagious_) contagious_->advance(gain, stages);
    t_ += h;
    now_ = end;
    I_ = I.back();
    return error;
  }

  void read_off(double h, const SplitPolynomial& split, const std::optional<StepPolynomial>& I) {
    for (const double t : request_.times.subspan(curve_.f.size())) {
      if (t - start_ > t_ + h) break;
      const double x = (t - start_ - t_) / h;
      record(split(x), I ? (*I)(x) : 0);
    }
    const auto has_crossed = [&](double x) { return split(x).f > request_.level; };
    if (curve_.t_half == infinity && has_crossed(1)) {
      curve_.t_half = start_ + t_ + h * bisect(0, 1, has_crossed);
    }
  }

  void record(Split split, double I) {
    curve_.f.push_back(split.f);
    if (request_.f_only) return;
    curve_.S.push_back(split.S);
    curve_.I.push_back(request_.rates.r > 0 ? std::min(std::max(I, 0.0), split.f) : split.f);
    curve_.R.push_back(split.f - curve_.I.back());
  }

  Request request_;
  double horizon_;
  double negligible_;  ///< below this, S is held to an absolute error
  std::unique_ptr<Equations> equations_;
  std::optional<Contagious> contagious_;
  double start_ = 0;  ///< of the period
  double t_ = 0;      ///< since then
  Split now_;
  double I_;
  Curve curve_;
};

Curve compute(Request request) {
  const bool nonlinear = request.rates.r_nl > 0;
  if (nonlinear && request.limit != Limit::nonspatial) {
    throw std::invalid_argument("only the nonspatial curve is known for r_nl > 0");
  }
  if ((request.heterogeneity.eta > 0 || !request.mixture.empty()) &&
      (nonlinear || request.limit == Limit::two_sided)) {
    throw std::invalid_argument(std::string("no curve for ") +
                                (request.mixture.empty() ? "eta > 0" : "segments") +
                                " on the two-sided ring or with r_nl > 0");
  }
  if (request.limit == Limit::external) request.rates.q = 0;
  if (request.rates.p * mean_factors_of(request.mixture).p > 0 || request.options.initial > 0)
    return Integrator(request).run();
  const std::vector<double> none(request.times.size(), 0), all(request.times.size(), 1);
  return request.f_only ? Curve{none, {}, {}, {}, infinity}
                        : Curve{none, all, none, none, infinity};
}

}  // namespace

Curve limit_curve(Limit limit, const Rates& rates, const Heterogeneity& heterogeneity,
                  std::span<const double> times, const CurveOptions& options,
                  const Named<Timetable>& campaign, const Mixture& mixture) {
  return compute({limit, rates, heterogeneity, times, options, campaign.content(), mixture, false});
}

Curve adoption_curve(Limit limit, const Rates& rates, const Heterogeneity& heterogeneity,
                     std::span<const double> times, const CurveOptions& options,
                     const Named<Timetable>& campaign, const Mixture& mixture) {
  return compute({limit, rates, heterogeneity, times, options, campaign.content(), mixture});
}

double time_to_reach(double level, const Rates& rates, const Named<Timetable>& campaign) {
  return compute({Limit::one_sided,
                  {rates.p, rates.q, rates.r},
                  {},
                  {},
                  {},
                  campaign.content(),
                  {},
                  true,
                  level})
      .t_half;
}

}  // namespace bassir
