#pragma once

#include <span>

#include "stats/batches.hpp"

namespace bassir {

/// A polynomial for the rate of adoption, fitted to the sales between some samples by least
/// squares. It is a sum of orthogonal terms, so each degree is also the best fit of its own.
class RateFit {
 public:
  static constexpr std::size_t most_terms = 6;
  /// A linear function of the rate, as its weight on each term.
  using Weights = std::array<double, most_terms>;

  /// From f at two or more increasing times.
  RateFit(std::span<const double> times, std::span<const Batched> f);

  std::size_t terms() const { return terms_; }
  /// The rate at t, or a derivative.
  double operator()(double t, int derivative = 0) const;
  /// The weights that give the same.
  Weights at(double t, int derivative = 0) const;
  /// Of the terms from `first` on.
  double value(const Weights& weights, std::size_t first = 0) const;
  double sem(const Weights& weights, std::size_t first = 0) const;

 private:
  Weights powers_at(double t, int derivative) const;

  double centre_, radius_;
  std::size_t terms_;
  std::array<Weights, most_terms> powers_{};  ///< of each term
  Weights coefficients_{};
  Weights polynomial_{};  ///< of the whole fit
  std::array<Weights, most_terms> covariance_{};
};

}  // namespace bassir
