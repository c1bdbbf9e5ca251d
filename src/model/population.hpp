#pragma once

#include <array>
#include <span>
#include <vector>

#include "bassir/model.hpp"
#include "model/named.hpp"

namespace bassir {

inline constexpr std::size_t max_segments = 64;

/// In the order of `Placement`.
inline constexpr std::array<std::string_view, 4> placement_names = {"random", "degree", "blocks",
                                                                    "table"};

/// A segment's factors on p, q and r, as users spell them.
inline constexpr std::array<std::pair<std::string_view, double Segment::*>, 3> segment_factors = {
    {{"p_factor", &Segment::p_factor},
     {"q_factor", &Segment::q_factor},
     {"r_factor", &Segment::r_factor}}};

/// As a cell holds it, with every share filled in unless a table gives them. Throws `InputError`.
Named<Population> named(Population population, std::string label);

/// The nodes of each segment, by largest remainders, with ties to the earlier. Some may be 0.
std::vector<std::uint32_t> share_out(const Population& population, std::uint32_t M);

/// A segment as the exact curves need it.
struct MixturePart {
  double share = 1;
  Rates factors = {1, 1, 1};

  auto operator<=>(const MixturePart&) const = default;
};
using Mixture = std::vector<MixturePart>;

/// The segments with so many nodes each, or else with their own shares.
Mixture mixture_of(const Population& population, std::span<const std::uint32_t> nodes = {});

/// 1 for no parts.
Rates mean_factors_of(const Mixture& mixture);

inline Rates scaled(const Rates& rates, const Rates& factors) {
  return {rates.p * factors.p, rates.q * factors.q, rates.r * factors.r, rates.r_nl};
}

}  // namespace bassir
