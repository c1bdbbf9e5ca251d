#pragma once

#include <array>
#include <numbers>
#include <numeric>
#include <string>
#include <string_view>
#include <vector>

#include "bassir/model.hpp"

namespace bassir {

/// Clocks are single precision, so a rate, time or weight is zero or lies between these.
inline constexpr double smallest_scale = 1e-15;
inline constexpr double largest_scale = 1e15;

inline bool is_scale(double value) {
  return value == 0 || (value >= smallest_scale && value <= largest_scale);
}

/// For the exact curves, since an optimiser that is bounded at 0 steps as near to it as it likes.
inline double zero_if_tiny(double value) {
  return value >= 0 && value < smallest_scale ? 0 : value;
}

inline Rates zero_if_tiny(const Rates& rates) {
  return {zero_if_tiny(rates.p), zero_if_tiny(rates.q), zero_if_tiny(rates.r),
          zero_if_tiny(rates.r_nl)};
}

/// As users spell them, in the order of `Distribution`.
inline constexpr std::array<std::string_view, 4> distribution_names = {"uniform", "lognormal",
                                                                       "gamma", "two-point"};

inline constexpr std::array<std::string_view, 2> sampling_names = {"independent", "stratified"};

inline constexpr std::array<std::string_view, 3> coupling_names = {"independent", "alike",
                                                                   "opposed"};
inline constexpr std::array<std::string_view, 5> seeding_names = {"random", "degree", "table",
                                                                  "best", "named"};
inline constexpr std::array<std::string_view, 2> influence_names = {"fraction", "count"};

/// Whether the factors lie as far above 1 as below it, and so never beyond 2.
inline bool is_symmetric(Distribution distribution) {
  return distribution == Distribution::uniform || distribution == Distribution::two_point;
}

/// The largest eta: for `uniform` and `two-point`, the one at which the smallest factor is zero.
inline double largest_eta(Distribution distribution) {
  if (distribution == Distribution::uniform) return 1;
  if (distribution == Distribution::two_point) return std::numbers::sqrt3;
  return 5;
}

inline double mean_of(const std::vector<float>& values) {
  return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

/// Rates given node by node. An empty column leaves that rate to the cell.
struct NodeRates {
  std::vector<float> p;
  std::vector<float> q;
  std::vector<float> r;
  std::vector<float> initial = {};          ///< no rate: 1 for an initial adopter, and else 0
  std::vector<std::uint32_t> segment = {};  ///< nor this: a position among the next
  std::vector<std::string> segment_names = {};

  bool empty() const { return p.empty() && q.empty() && r.empty(); }
};

}  // namespace bassir
