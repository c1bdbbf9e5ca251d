#include "stats/rate_fit.hpp"

#include <algorithm>
#include <cmath>

namespace bassir {

RateFit::RateFit(std::span<const double> times, std::span<const Batched> f)
    : centre_((times.front() + times.back()) / 2),
      radius_((times.back() - times.front()) / 2),
      terms_(std::min(most_terms, times.size() - 1)) {
  // The mean of each power over each interval, made orthogonal. An interval weighs by its length.
  const std::size_t intervals = times.size() - 1;
  std::vector<Weights> means(intervals);
  for (std::size_t i = 0; i < intervals; ++i) {
    const double from = (times[i] - centre_) / radius_, to = (times[i + 1] - centre_) / radius_;
    double sum = 0, power = 1;
    for (std::size_t k = 0; k < terms_; ++k, power *= to) {
      sum = sum * from + power;
      means[i][k] = sum / static_cast<double>(k + 1);
    }
  }
  const auto product = [&](std::size_t k, std::size_t l) {
    double sum = 0;
    for (std::size_t i = 0; i < intervals; ++i)
      sum += (times[i + 1] - times[i]) * means[i][k] * means[i][l];
    return sum;
  };
  Weights norms{};
  std::array<Batched, most_terms> fitted;
  for (std::size_t k = 0; k < terms_; ++k) {
    powers_[k][k] = 1;
    for (std::size_t l = 0; l < k; ++l) {
      const double part = product(k, l) / norms[l];
      for (Weights& mean : means) mean[k] -= part * mean[l];
      for (std::size_t n = 0; n <= l; ++n) powers_[k][n] -= part * powers_[l][n];
    }
    norms[k] = product(k, k);
    for (std::size_t i = 0; i <= intervals; ++i)
      fitted[k].add(((i > 0 ? means[i - 1][k] : 0) - (i < intervals ? means[i][k] : 0)) / norms[k],
                    f[i]);
    coefficients_[k] = fitted[k].value;
    for (std::size_t n = 0; n <= k; ++n) polynomial_[n] += coefficients_[k] * powers_[k][n];
    for (std::size_t l = 0; l <= k; ++l) {
      const auto& errors = fitted[k].errors;
      covariance_[k][l] = covariance_[l][k] =
          std::inner_product(errors.begin(), errors.end(), fitted[l].errors.begin(), 0.0);
    }
  }
}

RateFit::Weights RateFit::powers_at(double t, int derivative) const {
  Weights of_powers{};
  const double x = (t - centre_) / radius_;
  double power = 1;
  for (std::size_t n = derivative; n < terms_; ++n, power *= x) {
    of_powers[n] = power;
    for (int d = 0; d < derivative; ++d) of_powers[n] *= static_cast<double>(n - d) / radius_;
  }
  return of_powers;
}

double RateFit::operator()(double t, int derivative) const {
  const Weights of_powers = powers_at(t, derivative);
  return std::inner_product(of_powers.begin(), of_powers.end(), polynomial_.begin(), 0.0);
}

RateFit::Weights RateFit::at(double t, int derivative) const {
  const Weights of_powers = powers_at(t, derivative);
  Weights weights{};
  for (std::size_t k = 0; k < most_terms; ++k) {
    for (std::size_t n = 0; n <= k; ++n) weights[k] += powers_[k][n] * of_powers[n];
  }
  return weights;
}

double RateFit::value(const Weights& weights, std::size_t first) const {
  double sum = 0;
  for (std::size_t k = first; k < terms_; ++k) sum += weights[k] * coefficients_[k];
  return sum;
}

double RateFit::sem(const Weights& weights, std::size_t first) const {
  double variance = 0;
  for (std::size_t k = first; k < terms_; ++k) {
    for (std::size_t l = first; l < terms_; ++l)
      variance += weights[k] * covariance_[k][l] * weights[l];
  }
  return variance < 0 ? 0 : std::sqrt(variance);
}

}  // namespace bassir
