#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "theory/curves.hpp"

namespace bassir {

/// As the user gave them.
struct TheoryOptions {
  double p = 0;
  double q = 0;
  double r = 0;
  double r_nl = 0;
  double eta = 0;
  std::string distribution = "uniform";
  std::vector<std::string> rates = {"p", "q", "r"};
  std::string coupling = "independent";
  std::string initial = "0";
  std::optional<double> end;
  std::int64_t points = 201;
  std::vector<double> time = {};  ///< replaces the last two
  std::string campaign = "none";  ///< as YAML, like the next
  std::string population = "equal";
};

using NamedCurves = std::vector<std::pair<std::string_view, Curve>>;

inline constexpr std::array curve_fractions = {std::pair{"f", &Curve::f}, std::pair{"S", &Curve::S},
                                               std::pair{"I", &Curve::I},
                                               std::pair{"R", &Curve::R}};

struct ExactCurves {
  std::vector<double> times;
  NamedCurves curves;
};

/// All that `bassir theory` reports. Throws `InputError`, whose message starts with the option.
ExactCurves exact_curves(const TheoryOptions& options);

}  // namespace bassir
