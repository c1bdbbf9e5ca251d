#include "network/spec.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <set>
#include <utility>

#include "base/error.hpp"

namespace bassir {
namespace {

using enum NetworkType;
using Census = std::map<int, int>;

/// Generates a network, and checks what must hold for all of them.
Graph checked(const NetworkSpec& spec, std::uint32_t asked, std::uint32_t block = 0) {
  const std::uint32_t M = simulated_size(spec, asked);
  Graph graph = generate(spec, M, 1, block);
  SCOPED_TRACE(canonical_name(spec) + ", M = " + std::to_string(M));
  EXPECT_EQ(graph.M, M);
  if (spec.type != power_law && spec.type != random_geometric) {
    EXPECT_EQ(graph.edges.size(), listed_edges(spec, M));
  }
  std::set<std::pair<std::uint32_t, std::uint32_t>> distinct;
  std::uint32_t larger = 0;
  for (const auto [from, to] : graph.edges) {
    EXPECT_TRUE(graph.directed ? from != to : from < to);
    EXPECT_GE(std::max(from, to), larger);
    larger = std::max(from, to);
    distinct.emplace(from, to);
  }
  EXPECT_LT(larger, M);
  EXPECT_EQ(distinct.size(), graph.edges.size());
  EXPECT_TRUE(!is_always_connected(spec) || is_connected(graph));
  return graph;
}

/// How many nodes have each k.
Census census(const Graph& graph) {
  std::vector<float> k;
  in_strengths(graph, k);
  Census nodes;
  for (const float k_j : k) ++nodes[static_cast<int>(k_j)];
  return nodes;
}

TEST(Generators, Rings) {
  for (const int M : {2, 3, 50}) {
    const Graph one_sided = checked({ring_one_sided}, M);
    EXPECT_EQ(census(one_sided), (Census{{1, M}}));
    for (const auto [from, to] : one_sided.edges) EXPECT_EQ((from + 1) % M, to);
    EXPECT_EQ(census(checked({ring}, M)), (Census{{M == 2 ? 1 : 2, M}}));
  }
}

TEST(Generators, Lattices) {
  EXPECT_EQ(census(checked({lattice, 1}, 5000)), (Census{{2, 5000}}));
  EXPECT_EQ(census(checked({lattice, 2}, 10'000)), (Census{{4, 10'000}}));
  EXPECT_EQ(census(checked({lattice, 3}, 10'000)), (Census{{6, 22 * 22 * 22}}));
  EXPECT_EQ(census(checked({lattice, 5}, 32)), (Census{{5, 32}}));
  EXPECT_EQ(census(checked({lattice, 2, false}, 2500)),
            (Census{{2, 4}, {3, 4 * 48}, {4, 48 * 48}}));
}

TEST(Generators, LatticeIsATorusAcrossItsPatches) {
  // On an L x L torus, 4 d nodes lie at each distance d < L / 2.
  const Graph graph = checked({lattice, 2}, 101 * 101);
  std::vector<std::vector<std::uint32_t>> neighbours(graph.M);
  for (const auto [from, to] : graph.edges) {
    neighbours[from].push_back(to);
    neighbours[to].push_back(from);
  }
  std::set<std::uint32_t> seen = {0};
  std::vector<std::uint32_t> shell = {0};
  for (std::size_t d = 1; d <= 50; ++d) {
    for (const std::uint32_t i : std::exchange(shell, {})) {
      for (const std::uint32_t j : neighbours[i]) {
        if (seen.insert(j).second) shell.push_back(j);
      }
    }
    ASSERT_EQ(shell.size(), 4 * d);
  }
}

TEST(Generators, CombAndStar) {
  EXPECT_EQ(census(checked({comb}, 100)), (Census{{1, 50}, {2, 2}, {3, 48}}));
  EXPECT_EQ(census(checked({comb}, 2)), (Census{{1, 2}}));
  EXPECT_EQ(census(checked({star}, 100)), (Census{{1, 99}, {99, 1}}));
  EXPECT_EQ(census(checked({spider}, 100)), (Census{{1, 33}, {2, 66}, {33, 1}}));
  EXPECT_EQ(checked({.type = spider, .leg = 1}, 100), checked({star}, 100));
  for (const auto& [asked, simulated] : {std::pair{2, 4}, {101, 100}, {102, 103}}) {
    EXPECT_EQ(simulated_size({spider}, asked), simulated);
  }
}

TEST(Generators, SmallWorldKeepsItsBaseAndAddsShortcuts) {
  for (const NetworkType base : {ring_one_sided, ring, lattice}) {
    for (const double shortcuts : {0.05, 40.0}) {
      const Graph world = checked({.type = small_world, .shortcuts = shortcuts, .base = base}, 100);
      const Graph plain = checked({base}, 100);
      EXPECT_EQ(world.directed, plain.directed);
      EXPECT_EQ(world.edges.size() - plain.edges.size(), std::lround(100 * shortcuts));
      for (const Edge edge : plain.edges)
        EXPECT_EQ(std::count(world.edges.begin(), world.edges.end(), edge), 1);
    }
  }
}

// The next two make 12 comparisons in all. Degree counts vary less than Poisson counts would.
constexpr double errors = 4;

TEST(Generators, ScaleFreeHasTheDegreesOfPreferentialAttachment) {
  for (const int m : {1, 3}) {
    Census nodes =
        census(checked({.type = scale_free, .m = static_cast<std::uint32_t>(m)}, 20'000));
    EXPECT_EQ(nodes.begin()->first, m);
    for (int k = m; k < m + 4; ++k) {
      const double expected = 20'000 * 2.0 * m * (m + 1) / (k * (k + 1) * (k + 2));
      EXPECT_NEAR(nodes[k], expected, errors * std::sqrt(expected)) << "m = " << m << ", k = " << k;
    }
  }
}

TEST(Generators, ErdosRenyiHasPoissonDegrees) {
  const Graph sparse = checked({.type = erdos_renyi, .mean_degree = 3}, 20'000);
  EXPECT_EQ(sparse.edges.size(), 30'000);
  Census nodes = census(sparse);
  for (int k = 0; k < 4; ++k) {
    const double expected = 20'000 * std::exp(-3) * std::pow(3, k) / std::tgamma(k + 1);
    EXPECT_NEAR(nodes[k], expected, errors * std::sqrt(expected)) << k;
  }
  EXPECT_FALSE(is_connected(sparse));
  EXPECT_TRUE(is_connected(checked({.type = erdos_renyi, .mean_degree = 30}, 300)));
  EXPECT_EQ(census(checked({.type = erdos_renyi, .mean_degree = 19}, 20)), (Census{{19, 20}}));
}

TEST(Generators, RandomRegularAtEveryDegree) {
  for (std::uint32_t degree = 1; degree < 12; ++degree) {
    for (std::uint32_t block = 0; block < 10; ++block) {
      const Graph graph = checked({.type = random_regular, .degree = degree}, 12, block);
      EXPECT_EQ(census(graph), (Census{{degree, 12}}));
    }
  }
  EXPECT_TRUE(is_connected(checked({.type = random_regular, .degree = 4}, 2000)));
  EXPECT_FALSE(is_connected(checked({.type = random_regular, .degree = 1}, 2000)));
}

TEST(Generators, EachSeedAndBlockHasItsOwnRandomNetwork) {
  for (const NetworkType type : {small_world, scale_free, erdos_renyi, random_regular}) {
    const NetworkSpec spec = {.type = type, .mean_degree = 4, .degree = 4};
    EXPECT_TRUE(is_random(spec));
    EXPECT_EQ(generate(spec, 200, 1, 0), generate(spec, 200, 1, 0));
    EXPECT_NE(generate(spec, 200, 1, 0), generate(spec, 200, 1, 1));
    EXPECT_NE(generate(spec, 200, 1, 0), generate(spec, 200, 2, 0));
  }
}

TEST(Sizes, ImpossibleOnesAreRefused) {
  const std::vector<std::pair<NetworkSpec, std::uint64_t>> impossible = {
      {{ring}, 1},
      {{complete}, 1},
      {{ring}, max_nodes + 1},
      {{lattice, 3}, 3},
      {{lattice, 3}, max_nodes},
      {{comb}, 7},
      {{.type = scale_free, .m = 5}, 5},
      {{.type = small_world, .shortcuts = 9}, 10},
      {{.type = erdos_renyi, .mean_degree = 10}, 10},
      {{.type = random_regular, .degree = 3}, 9},
  };
  for (const auto& [spec, M] : impossible) {
    EXPECT_THROW(simulated_size(spec, M), InputError) << canonical_name(spec) << ", M = " << M;
  }
}

TEST(Graph, SortingForgetsTheOrderAndKeepsTheWeights) {
  Graph graph = {4, true, {{3, 0}, {1, 2}, {0, 3}, {1, 0}}, {1, 2, 3, 4}};
  sort_edges(graph);
  EXPECT_EQ(graph, (Graph{4, true, {{1, 0}, {1, 2}, {0, 3}, {3, 0}}, {4, 2, 3, 1}}));
  std::vector<float> k;
  in_strengths(graph, k);
  EXPECT_EQ(k, (std::vector<float>{5, 0, 2, 3}));
  EXPECT_FALSE(is_connected(graph)) << "nobody influences node 1";
}

/// The share of paths of two edges that a third one closes.
double clustering(const Graph& graph) {
  std::vector<std::set<std::uint32_t>> neighbours(graph.M);
  for (const auto [from, to] : graph.edges) {
    neighbours[from].insert(to);
    neighbours[to].insert(from);
  }
  double paths = 0, closed = 0;
  for (const auto& around : neighbours) {
    for (const std::uint32_t a : around) {
      paths += static_cast<double>(around.size() - 1);
      for (const std::uint32_t b : around) closed += neighbours[a].contains(b) ? 1 : 0;
    }
  }
  return closed / paths;
}

/// Whether so many of M independent nodes fit that chance. Under 1% of seeds fail one of the 40.
bool fits(double nodes, double M, double chance) {
  return std::abs(nodes - M * chance) < 4 * std::sqrt(M * chance);
}

double poisson(double mean, int k) {
  return k < 0 ? 0 : std::pow(mean, k) * std::exp(-mean) / std::tgamma(k + 1);
}

// The laws are from A. Barrat and M. Weigt, Eur. Phys. J. B 13, 547 (2000).
TEST(Generators, WattsStrogatz) {
  constexpr int M = 20'000;
  const auto ring_with = [](double rewiring) {
    return checked({.type = watts_strogatz, .degree = 6, .rewiring = rewiring}, M);
  };
  EXPECT_EQ(census(ring_with(0)), (Census{{6, M}}));
  EXPECT_DOUBLE_EQ(clustering(ring_with(0)), 0.6);
  EXPECT_LT(clustering(ring_with(1)), 0.001);

  const Graph graph = ring_with(0.2);
  const auto chance_of = [](int k, double b) {
    const std::array kept = {b * b * b, 3 * b * b * (1 - b), 3 * b * (1 - b) * (1 - b),
                             std::pow(1 - b, 3)};
    double chance = 0;
    for (int n = 0; n <= 3; ++n) chance += kept.at(n) * poisson(3 * b, k - 3 - n);
    return chance;
  };
  Census degrees = census(graph);
  EXPECT_EQ(degrees.begin()->first, 3);
  for (int k = 3; k <= 10; ++k) EXPECT_TRUE(fits(degrees[k], M, chance_of(k, 0.2))) << k;
  EXPECT_FALSE(fits(degrees[6], M, chance_of(6, 0.24)));
  // Triangles need three edges that stayed, and the spread of degrees adds paths.
  EXPECT_NEAR(clustering(graph), 18 * std::pow(0.8, 3) / (30 + 3 * 0.2 * 1.8), 0.01);

  for (const int nodes : {5, 6, 7, 12}) checked({.type = watts_strogatz, .rewiring = 1}, nodes);
  EXPECT_THROW(simulated_size({.type = watts_strogatz, .degree = 3}, 100), InputError);
  EXPECT_THROW(simulated_size({watts_strogatz}, 4), InputError);
}

TEST(Generators, PowerLaw) {
  constexpr int M = 40'000;
  const NetworkSpec spec = {.type = power_law, .exponent = 2.7};
  const Graph graph = checked(spec, M);
  const auto chance_of = [](int first, int last, double exponent) {
    double part = 0, total = 0;
    for (int k = 2; k <= 200; ++k)
      (k >= first && k <= last ? part : total) += std::pow(k, -exponent);
    return part / (part + total);
  };
  Census degrees = census(graph);
  const auto nodes_with = [&](int first, int last) {
    double nodes = 0;
    for (int k = first; k <= last; ++k) nodes += degrees[k];
    return nodes;
  };
  EXPECT_LE(degrees.rbegin()->first, 200);
  for (int first = 2; first < 200; first = first * 3 / 2) {
    const int last = first * 3 / 2 - 1;
    EXPECT_TRUE(fits(nodes_with(first, last), M, chance_of(first, last, 2.7))) << first;
  }
  EXPECT_FALSE(fits(nodes_with(10, 200), M, chance_of(10, 200, 2.6)));
  EXPECT_LT(nodes_with(0, 1), 10);  // which lost a loop or a repeat
  EXPECT_NEAR(static_cast<double>(graph.edges.size()) / static_cast<double>(listed_edges(spec, M)),
              1, 0.03);
  EXPECT_LT(clustering(graph), 0.002);

  const Census narrow =
      census(checked({.type = power_law, .exponent = 0, .min_degree = 3, .max_degree = 3}, 1001));
  EXPECT_EQ(narrow.rbegin()->first, 3);
  EXPECT_GT(narrow.at(3), 980);
  EXPECT_THROW(simulated_size({.type = power_law, .exponent = 2, .min_degree = 11}, 100),
               InputError);
  EXPECT_THROW(simulated_size({.type = power_law, .exponent = 2, .max_degree = 100}, 100),
               InputError);
}

TEST(Generators, RandomGeometric) {
  constexpr int M = 20'000;
  const Graph graph = checked({.type = random_geometric, .mean_degree = 8}, M);
  Census degrees = census(graph);
  // Neighbours have much the same degree, so they count as fewer independent nodes.
  for (int k = 2; k <= 15; ++k) EXPECT_TRUE(fits(degrees[k] / 4.0, M / 4.0, poisson(8, k))) << k;
  EXPECT_NEAR(2.0 * static_cast<double>(graph.edges.size()) / M, 8, 4 * std::sqrt(16.0 / M));
  // 1 - 3 sqrt(3) / (4 pi): J. Dall and M. Christensen, Phys. Rev. E 66, 016121 (2002).
  EXPECT_NEAR(clustering(graph), 0.5865, 0.005);

  // Radii at which the boxes are few, or are one.
  for (const double mean_degree : {0.0, 30.0, 100.0, 150.0, 313.0}) {
    const Graph dense = checked({.type = random_geometric, .mean_degree = mean_degree}, 400);
    EXPECT_NEAR(static_cast<double>(dense.edges.size()), 200 * mean_degree,
                4 * std::sqrt(200 * mean_degree));
  }
  EXPECT_THROW(simulated_size({.type = random_geometric, .mean_degree = 314}, 400), InputError);
}

}  // namespace
}  // namespace bassir
