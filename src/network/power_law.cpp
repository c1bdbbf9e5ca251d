#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "base/power.hpp"
#include "base/stop.hpp"
#include "network/random_graphs.hpp"

namespace bassir {
namespace {

/// The chance of degree k, over that of the least.
double relative_chance(const PowerLaw& law, double k) {
  constexpr std::uint64_t steps = std::uint64_t{1} << 32U;
  const auto exponent = static_cast<std::uint64_t>(std::llround(law.exponent * steps));
  const double ratio = law.least / k;
  double chance = power(ratio, exponent % steps, steps);
  for (std::uint64_t n = 0; n < exponent / steps; ++n) chance *= ratio;
  return chance;
}

/// Each node as often as its degree.
std::vector<std::uint32_t> draw_ends(std::uint32_t M, const PowerLaw& law, RandomIntegers& random) {
  std::vector<double> up_to;
  double total = 0;
  each_index(law.most - law.least + 1, random.stop(), [&](std::size_t n) {
    up_to.push_back(total += relative_chance(law, static_cast<double>(law.least + n)));
  });
  auto degrees = zeros<std::uint32_t>(M, random.stop());
  std::uint64_t count = 0;
  for (std::uint32_t& degree : degrees) {
    const auto found = std::upper_bound(up_to.begin(), up_to.end() - 1, random.fraction() * total);
    count += degree = law.least + static_cast<std::uint32_t>(found - up_to.begin());
  }
  if (count / 2 > max_edges) throw std::runtime_error("a draw of power-law has too many edges");
  std::vector<std::uint32_t> ends;
  ends.reserve(count);
  for (std::uint32_t j = 0; j < M; ++j) {
    throw_if_stopped(random.stop());
    ends.insert(ends.end(), degrees[j], j);
  }
  return ends;
}

}  // namespace

double PowerLaw::mean() const {
  double total = 0, moment = 0;
  for (std::uint64_t first = least; first <= most;) {
    const std::uint64_t count = std::min(first / 16 + 1, most + 1 - first);
    const double middle = static_cast<double>(2 * first + count - 1) / 2;
    const double chance = static_cast<double>(count) * relative_chance(*this, middle);
    total += chance;
    moment += chance * middle;
    first += count;
  }
  return moment / total;
}

Graph make_power_law(std::uint32_t M, const PowerLaw& law, RandomIntegers& random) {
  Graph graph = {M, false, {}, {}};
  {
    std::vector<std::uint32_t> ends = draw_ends(M, law, random);
    graph.edges.reserve(ends.size() / 2);
    const auto take_one = [&] {
      std::uint32_t& chosen = ends[random.below(static_cast<std::uint32_t>(ends.size()))];
      const std::uint32_t node = std::exchange(chosen, ends.back());
      ends.pop_back();
      return node;
    };
    // Of an odd number of ends, a random one is left over.
    while (ends.size() >= 2) {
      const Edge edge = {take_one(), take_one()};
      if (edge.from != edge.to) graph.edges.push_back(edge);
    }
  }
  sort_edges(graph, random.stop());
  graph.edges.erase(std::unique(graph.edges.begin(), graph.edges.end()), graph.edges.end());
  return graph;
}

}  // namespace bassir
