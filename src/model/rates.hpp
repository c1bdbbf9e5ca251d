#pragma once

#include <array>
#include <compare>
#include <cstdint>
#include <string_view>
#include <vector>

namespace bassir {

/// Clocks are single precision, so a rate, time or weight is zero or lies between these.
inline constexpr double smallest_scale = 1e-15;
inline constexpr double largest_scale = 1e15;

/// Node j adopts at rate p + q i_j / k_j and recovers at rate r + r_nl rho_j / k_j.
struct Rates {
  double p = 0;
  double q = 0;
  double r = 0;
  double r_nl = 0;

  auto operator<=>(const Rates&) const = default;
};

enum class Distribution : std::uint8_t { uniform, lognormal, gamma, two_point };

/// As users spell them, in the order of `Distribution`.
inline constexpr std::array<std::string_view, 4> distribution_names = {"uniform", "lognormal",
                                                                       "gamma", "two-point"};

/// Each chosen rate of each node is multiplied by its own factor, of mean 1 and variance eta^2 / 3.
struct Heterogeneity {
  double eta = 0;
  Distribution distribution = Distribution::uniform;
  bool in_p = true;
  bool in_q = true;
  bool in_r = true;

  auto operator<=>(const Heterogeneity&) const = default;
};

/// The largest eta: for `uniform` and `two-point`, the one at which the smallest factor is zero.
double largest_eta(Distribution distribution);

/// Rates given node by node. An empty column leaves that rate to the cell.
struct NodeRates {
  std::vector<float> p;
  std::vector<float> q;
  std::vector<float> r;

  bool empty() const { return p.empty() && q.empty() && r.empty(); }
};

}  // namespace bassir
