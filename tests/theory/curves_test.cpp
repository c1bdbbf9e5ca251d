#include "theory/curves.hpp"

#include <fmt/format.h>
#include <gtest/gtest.h>

#include <cmath>
#include <numbers>

#include "support/ensembles.hpp"
#include "support/reference.hpp"
#include "theory/bounds.hpp"
#include "theory/closed_forms.hpp"

namespace bassir {
namespace {

using support::log_spaced;
using Numbers = std::vector<double>;

constexpr std::array distributions = {Distribution::uniform, Distribution::lognormal,
                                      Distribution::gamma, Distribution::two_point};

void expect_near(std::span<const double> actual, std::span<const double> expected, double relative,
                 double absolute) {
  ASSERT_EQ(actual.size(), expected.size());
  for (std::size_t i = 0; i < actual.size(); ++i) {
    ASSERT_NEAR(actual[i], expected[i], relative * std::abs(expected[i]) + absolute) << "at " << i;
  }
}

/// Both f and S to eight significant digits.
void expect_same_digits(const Curve& actual, const Curve& expected) {
  expect_near(actual.f, expected.f, 1e-8, 0);
  expect_near(actual.S, expected.S, 1e-8, 1e-270);
}

double half_life(Limit limit, double r) {
  return adoption_curve(limit, {0.01, 0.1, r}, {}, {}).t_half;
}

/// Every mix of q / p up to 10^9 and r / q up to 10^3, with p = r, q = r and zeros among them.
std::vector<Rates> hard_rates() {
  std::vector<Rates> all{{0.3, 0, 0}, {0.3, 0, 0.3}, {1e-6, 0, 1e3}};
  for (const double p : {1e-9, 1e-6, 1e-3, 1.0, 1e3}) {
    for (const double r : {0.0, 1e-6, 1e-3, 0.9, 1.0, 1.1, 1e3}) all.push_back({p, 1, r});
  }
  return all;
}

Numbers all_scales(const Rates& rates) { return log_spaced(1e-12, 500 / rates.p, 120); }

std::string text_of(const Rates& rates) {
  return fmt::format("p = {}, q = {}, r = {}", rates.p, rates.q, rates.r);
}

TEST(Curves, AgreeWithTheReference) {
  for (const auto& [limit, rates, eta, f, I] : reference::limit_curves) {
    SCOPED_TRACE(fmt::format("{}, eta = {}", text_of(rates), eta));
    const Curve curve = limit_curve(limit, rates, {eta}, reference::times);
    expect_near(curve.f, f, 0, 1e-8);
    if (eta == 0) expect_near(curve.I, I, 0, 1e-8);
    expect_near(adoption_curve(limit, rates, {eta}, reference::times).f, f, 0, 1e-8);
    if (eta == 0 && limit == Limit::one_sided) {
      expect_near(one_sided_closed_form(rates, reference::times, true).I, I, 0, 1e-8);
    }
    for (std::size_t i = 0; i < f.size(); ++i) {
      EXPECT_NEAR(curve.S[i] + curve.I[i] + curve.R[i], 1, 1e-14);
    }
  }
}

TEST(Curves, HalfLivesAgreeWithTheReference) {
  for (const auto& [r, one_sided, two_sided, nonspatial] : reference::half_lives) {
    EXPECT_NEAR(half_life(Limit::one_sided, r), one_sided, 1e-8);
    EXPECT_NEAR(one_sided_closed_form({0.01, 0.1, r}, {}).t_half, one_sided, 1e-8);
    EXPECT_NEAR(half_life(Limit::two_sided, r), two_sided, 1e-8);
    EXPECT_NEAR(half_life(Limit::nonspatial, r), nonspatial, 1e-8);
  }
}

TEST(Curves, GiveThePapersFigures) {
  double over_two_sided = 0;
  double over_nonspatial = 0;
  for (const double r : log_spaced(1e-3, 10, 400)) {
    const double slowest = half_life(Limit::one_sided, r);
    over_two_sided = std::max(over_two_sided, slowest / half_life(Limit::two_sided, r));
    over_nonspatial = std::max(over_nonspatial, slowest / half_life(Limit::nonspatial, r));
  }
  // SciPy's DOP853 on the paper's equations gives 1.015989, at r = 0.0911; at r = 0.1 it is 1.0159.
  EXPECT_NEAR(over_two_sided, 1.015989, 5e-6);
  EXPECT_NEAR(half_life(Limit::one_sided, 0.1) / half_life(Limit::two_sided, 0.1), 1.0159, 5e-5);
  EXPECT_NEAR(over_nonspatial, 1.352, 5e-4);
  EXPECT_NEAR(half_life(Limit::one_sided, 0) / half_life(Limit::nonspatial, 0), 1.309, 5e-4);

  const Numbers times = log_spaced(1, 400, 400);
  const Curve linear = limit_curve(Limit::nonspatial, {0.01, 0.1, 0.001}, {}, times);
  const Curve nonlinear = limit_curve(Limit::nonspatial, {0.01, 0.1, 0.001, 0.04}, {}, times);
  expect_near(nonlinear.f, linear.f, 0, 0.001);
  EXPECT_GT(nonlinear.R.back(), linear.R.back() + 0.5);
}

TEST(Curves, OneSidedEquationsAgreeWithTheClosedFormAtAnyRates) {
  for (const Rates& rates : hard_rates()) {
    SCOPED_TRACE(text_of(rates));
    const Numbers times = all_scales(rates);
    const Curve expected = one_sided_closed_form(rates, times);
    expect_same_digits(limit_curve(Limit::one_sided, rates, {}, times), expected);
    const Curve quick = adoption_curve(Limit::one_sided, rates, {}, times);
    expect_near(quick.f, expected.f, 1e-9, 0);
    EXPECT_NEAR(quick.t_half / expected.t_half, 1, 1e-9);
  }
}

TEST(Curves, WithoutRecoveryAreBassAndTheRingsCoincide) {
  for (const double p : {1e-9, 1e-6, 1e-2, 1e3}) {
    const Rates rates{p, 1};
    SCOPED_TRACE(text_of(rates));
    const Numbers times = all_scales(rates);
    const Curve nonspatial = limit_curve(Limit::nonspatial, rates, {}, times);
    const Curve bass = bass_curve(rates, times);
    expect_same_digits(nonspatial, bass);
    EXPECT_NEAR(nonspatial.t_half / bass.t_half, 1, 1e-9);
    EXPECT_EQ(nonspatial.I, nonspatial.f);
    expect_same_digits(limit_curve(Limit::two_sided, rates, {}, times),
                       one_sided_closed_form(rates, times));
  }
}

TEST(Curves, AreOrderedAndKeepTheNonspatialInvariantAtAnyRates) {
  for (const Rates& rates : hard_rates()) {
    SCOPED_TRACE(text_of(rates));
    const Numbers times = all_scales(rates);
    Curve curve = limit_curve(Limit::external, rates, {}, times);
    for (const Limit limit : {Limit::one_sided, Limit::two_sided, Limit::nonspatial}) {
      const Curve slower = std::exchange(curve, limit_curve(limit, rates, {}, times));
      for (std::size_t i = 0; i < times.size(); ++i) {
        ASSERT_GE(curve.f[i], slower.f[i] * (1 - 1e-9)) << "t = " << times[i];
      }
    }
    expect_near(adoption_curve(Limit::nonspatial, rates, {}, times).f, curve.f, 1e-9, 0);
    for (std::size_t i = 0; i < times.size() && rates.r > 0; ++i) {
      const double S = std::exp(-rates.p * times[i] - rates.q / rates.r * curve.R[i]);
      ASSERT_NEAR(curve.S[i], S, 1e-10 * (1 + rates.q / rates.r) * S + 1e-270) << times[i];
    }
  }
}

TEST(Curves, StrongNonlinearRecoveryStaysBetweenItsExtremes) {
  const Numbers times = log_spaced(0.01, 1e7, 50);
  for (const double r_nl : {0.5, 1e3}) {
    const auto f = [&](double r, double more) {
      return limit_curve(Limit::nonspatial, {1e-6, 1, r, more}, {}, times).f;
    };
    const Numbers fastest = f(1e-3, 0), actual = f(1e-3, r_nl), slowest = f(1e-3 + r_nl, 0);
    for (std::size_t i = 0; i < times.size(); ++i) {
      EXPECT_LE(actual[i], fastest[i] * (1 + 1e-9));
      EXPECT_GE(actual[i], slowest[i] * (1 - 1e-9));
    }
  }
}

TEST(Curves, ExternalAdoptionHasNoGapWherePEqualsR) {
  const Numbers times = log_spaced(1e-9, 100, 30);
  Numbers I;
  for (const double t : times) I.push_back(0.2 * t * std::exp(-0.2 * t));
  expect_near(limit_curve(Limit::external, {0.2, 5, 0.2}, {}, times).I, I, 1e-8, 0);
}

TEST(Curves, NobodyAdoptsWithoutExternalInfluence) {
  const Numbers times{0, 5};
  for (const Curve& curve : {limit_curve(Limit::nonspatial, {0, 1, 1}, {0.5}, times),
                             bass_curve({}, times), one_sided_closed_form({0, 1}, times)}) {
    EXPECT_EQ(curve.f, (Numbers{0, 0}));
    EXPECT_EQ(curve.S, (Numbers{1, 1}));
    EXPECT_TRUE(std::isinf(curve.t_half));
  }
}

TEST(Curves, RefuseWhatIsNotKnown) {
  EXPECT_THROW(limit_curve(Limit::one_sided, {1, 1, 1, 1}, {}, {}), std::invalid_argument);
  EXPECT_THROW(limit_curve(Limit::two_sided, {1, 1, 1}, {0.5}, {}), std::invalid_argument);
}

TEST(Curves, TimeToReachInvertsTheLowerBound) {
  for (const Rates& rates : hard_rates()) {
    const Numbers end{time_to_reach(0.99, rates)};
    EXPECT_NEAR(one_sided_closed_form(rates, end).f[0], 0.99, 1e-10) << text_of(rates);
  }
}

/// E[e^(-s x)] over the factors x, in closed form or, for the lognormal, by a plain fine sum.
double laplace_transform(Distribution distribution, double eta, double s) {
  const double variance = eta * eta / 3;
  const double spread = std::sqrt(variance);
  if (distribution == Distribution::uniform) {
    return std::exp(-s * (1 - eta)) * -std::expm1(-2 * eta * s) / (2 * eta * s);
  }
  if (distribution == Distribution::gamma) return std::exp(-std::log1p(s * variance) / variance);
  if (distribution == Distribution::two_point) {
    return (std::exp(-s * (1 - spread)) + std::exp(-s * (1 + spread))) / 2;
  }
  const double sigma = std::sqrt(std::log1p(variance));
  double sum = 0;
  for (int i = -1500; i <= 1500; ++i) {
    const double z = i * 0.01;
    sum += std::exp(-z * z / 2 - s * std::exp(sigma * z - sigma * sigma / 2));
  }
  return sum * 0.01 / std::sqrt(2 * std::numbers::pi);
}

TEST(MatchedCurves, WithoutWordOfMouthAreTheLaplaceTransformOfP) {
  for (const Distribution distribution : distributions) {
    for (const double eta : {1e-3, 0.5, largest_eta(distribution)}) {
      SCOPED_TRACE(fmt::format("distribution {}, eta = {}", static_cast<int>(distribution), eta));
      const Numbers times = log_spaced(1e-3, 1e5, 25);
      Numbers S, f;
      for (const double t : times) S.push_back(laplace_transform(distribution, eta, t));
      for (const double rest : S) f.push_back(1 - rest);
      for (const Limit limit : {Limit::one_sided, Limit::nonspatial}) {
        expect_near(limit_curve(limit, {1, 0, 1}, {eta, distribution}, times).S, S, 1e-8, 1e-18);
        expect_near(adoption_curve(limit, {1, 0, 1}, {eta, distribution}, times).f, f, 1e-9, 0);
      }
    }
  }
}

// The full curves use twice as many classes of rates, so they show what the quick ones lose.
TEST(MatchedCurves, DoNotDependOnTheNumberOfClasses) {
  for (const Distribution distribution : distributions) {
    for (const double eta : {0.5, largest_eta(distribution)}) {
      for (const Rates& rates :
           {Rates{0.01, 0.1, 0.1}, {1e-6, 1, 0}, {1e-6, 1, 1}, {1e-6, 1, 1e3}}) {
        SCOPED_TRACE(
            fmt::format("{}, {}, {}", static_cast<int>(distribution), eta, text_of(rates)));
        const Numbers times = log_spaced(1e-6, 20 / rates.p, 60);
        for (const Limit limit : {Limit::one_sided, Limit::nonspatial}) {
          expect_near(adoption_curve(limit, rates, {eta, distribution}, times).f,
                      limit_curve(limit, rates, {eta, distribution}, times).f, 5e-9, 0);
        }
      }
    }
  }
}

TEST(Bounds, AreSharedAndLeaveOutNonlinearRecovery) {
  std::vector<Cell> cells(5);
  for (Cell& cell : cells) {
    cell.rates = {0.01, 0.1, 0.1};
    cell.times.assign(reference::times.begin(), reference::times.end());
  }
  cells[1].rates.r_nl = 0.3;
  cells[2].heterogeneity.eta = 0.5;
  cells[3].own_rates = true;
  cells[4].times.back() = 170;
  const std::vector<SharedBounds> bounds = bounds_of(cells);

  EXPECT_EQ(bounds[0], bounds[1]);
  EXPECT_NE(bounds[0], bounds[4]);
  expect_near(bounds[0]->f_lower, reference::limit_curves[2].f, 0, 1e-8);
  expect_near(bounds[0]->f_upper, reference::limit_curves[12].f, 0, 1e-8);
  EXPECT_NEAR(bounds[0]->f_external[0], 1 - std::exp(-0.1), 1e-15);
  EXPECT_NEAR(bounds[0]->t_half_nonspatial, reference::half_lives[4].nonspatial, 1e-8);
  EXPECT_EQ(bounds[0]->f_lower_matched, bounds[0]->f_lower);
  EXPECT_EQ(bounds[2]->f_lower, bounds[0]->f_lower);
  expect_near(bounds[2]->f_lower_matched, reference::limit_curves[17].f, 0, 1e-8);
  expect_near(bounds[2]->f_upper_matched, reference::limit_curves[19].f, 0, 1e-8);
  EXPECT_TRUE(std::isnan(bounds[3]->f_upper_matched[0]));
}

}  // namespace
}  // namespace bassir
