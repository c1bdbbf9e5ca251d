#pragma once

#include <compare>
#include <cstdint>

namespace bassir {

/// Node j adopts at rate p + q i_j / k_j and recovers at rate r + r_nl rho_j / k_j. Of the k_j
/// nodes that influence it, i_j are contagious and rho_j recovered.
struct Rates {
  double p = 0;
  double q = 0;
  double r = 0;
  double r_nl = 0;

  auto operator<=>(const Rates&) const = default;
};

enum class Distribution : std::uint8_t { uniform, lognormal, gamma, two_point };

/// Each chosen rate of each node is multiplied by its own factor, of mean 1 and variance eta^2 / 3.
struct Heterogeneity {
  double eta = 0;
  Distribution distribution = Distribution::uniform;
  bool in_p = true;
  bool in_q = true;
  bool in_r = true;

  auto operator<=>(const Heterogeneity&) const = default;
};

/// `stratified` spreads the 16 replicas of a block over each clock's range. Each is still exact.
enum class Sampling : std::uint8_t { independent, stratified };

/// The networks whose adoption curve is known exactly as M tends to infinity. `pair` is two nodes
/// that influence each other, whose curve is the proven lower bound.
enum class Limit : std::uint8_t { external, one_sided, two_sided, nonspatial, pair };

}  // namespace bassir
