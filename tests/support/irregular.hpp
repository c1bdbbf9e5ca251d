#pragma once

#include <cmath>
#include <random>

#include "model/rates.hpp"
#include "network/graph.hpp"

namespace bassir::support {

/// Irregular graphs and rates. The engine of <random> is the same in every library.
class Irregular {
 public:
  float between(double low, double high) {
    return static_cast<float>(low + (high - low) * static_cast<double>(random_() % 1000) / 999);
  }

  /// Each pair is linked with that chance; where it is 0, each node has one earlier neighbour.
  Graph graph(std::uint32_t M, double chance, bool directed, bool weighted) {
    Graph made{M, directed, {}, {}};
    for (std::uint32_t j = 1; j < M; ++j) {
      if (chance == 0) link(made, random_() % j, j);
      for (std::uint32_t i = 0; i < j && chance > 0; ++i) {
        if (between(0, 1) < chance) link(made, i, j);
      }
    }
    while (weighted && made.weights.size() < made.edges.size()) {
      made.weights.push_back(between(0.1, 5));
    }
    return made;
  }

  std::uint32_t below(std::uint32_t end) { return random_() % end; }

  /// Up to `most` steps before `end`, some to 0 and some to 1, and perhaps one at the start.
  std::map<double, double> factors(std::uint32_t most, double end) {
    std::map<double, double> steps;
    for (std::uint32_t n = 1 + below(most); n > 0; --n) {
      steps[below(5) == 0 ? 0 : std::round(between(0, end) * 10.0) / 10] =
          below(3) == 0 ? static_cast<float>(below(2)) : between(0.1, 5);
    }
    return steps;
  }

  /// Each rate is zero at one node.
  NodeRates rates(std::uint32_t M) {
    NodeRates own;
    for (std::uint32_t j = 0; j < M; ++j) {
      own.p.push_back(j == 1 ? 0 : between(0.002, 0.03));
      own.q.push_back(j == 2 ? 0 : between(0.05, 0.4));
      own.r.push_back(j == 3 ? 0 : between(0.005, 0.1));
    }
    return own;
  }

 private:
  void link(Graph& made, std::uint32_t i, std::uint32_t j) {
    const auto way = made.directed ? random_() % 3 : 0;
    if (way != 1) made.edges.push_back({i, j});
    if (way != 0) made.edges.push_back({j, i});
  }

  std::mt19937 random_{1};
};

}  // namespace bassir::support
