// Random combinations of all keys and observers, against the master equation.

#include <fmt/format.h>
#include <gtest/gtest.h>

#include <cmath>
#include <set>

#include "engine/plan.hpp"
#include "exactness/combination.hpp"
#include "exactness/misfit.hpp"
#include "model/parameters.hpp"
#include "observers/nodes.hpp"
#include "verdict/student.hpp"

namespace bassir {
namespace {

using namespace support;

/// The largest distance in standard errors, from an observer's means and errors.
double distance(const std::vector<std::vector<double>>& found,
                const std::vector<double>& expected) {
  double worst = found[0].size() == expected.size() ? 0 : INFINITY;
  for (std::size_t at = 0; at < expected.size(); ++at)
    worst = std::max(worst, std::abs(found[0].at(at) - expected[at]) / (found[1].at(at) + 1e-12));
  return worst;
}

/// Those of each observer. A size that is rare has the error of ten replicas more.
std::map<std::string, double> distances(const Combination& combination, const Tally& tally,
                                        double error) {
  const Cell& cell = combination.ensemble.cell;
  const Expected curves = combination.exact(cell.times, error),
                 own = combination.exact(cell.size_times, error);
  const auto replicas = static_cast<double>(tally.replicas());
  std::vector<std::vector<double>> sizes(2);
  for (const std::uint64_t count : tally[size_counts].totals<1>()) {
    const double chance = own.sizes.at(sizes[0].size());
    sizes[0].push_back(static_cast<double>(count) / replicas);
    sizes[1].push_back(std::sqrt((chance * (1 - chance) + 10 / replicas) / replicas));
  }
  return {{"curves", misfit(cell, estimate(cell, tally), curves)},
          {"nodes", distance(nodes_observer.estimate(cell, tally), own.nodes)},
          {"segments", distance(segments_observer.estimate(cell, tally), curves.segments)},
          {"causes", distance(causes_observer.estimate(cell, tally), curves.advertised)},
          {"sizes", distance(sizes, own.sizes)}};
}

TEST(Keys, RandomCombinationsFollowTheMasterEquation) {
  constexpr int cells = 280, comparisons_each = 33;
  StudentThresholds thresholds(0.01 / (cells * comparisons_each));
  Irregular any;
  std::map<Method, int> methods;
  std::set<std::pair<Method, Placement>> placed;
  std::set<Solver> solvers;
  std::map<std::string, int> caught;
  for (int n = 0; n < cells; ++n) {
    const Combination combination(any);
    const Ensemble& ensemble = combination.ensemble;
    const Cell& cell = ensemble.cell;
    SCOPED_TRACE(fmt::format("{}: {} {} {} {}", n, describe(cell), cell.campaign.definition(),
                             cell.spell.definition(), cell.population.definition()));
    const Method method = method_of(ensemble);
    ++methods[method];
    if (cell.has_segments()) placed.emplace(method, cell.population.content().placement);
    if (method == Method::listed) solvers.insert(best_solver(ensemble, method));
    const Tally tally = simulate(ensemble, 32768);
    const double most = thresholds.at(degrees_of_freedom(cell, tally));
    for (const auto& [name, errors] : distances(combination, tally, 1))
      EXPECT_LT(errors, most) << name;
    if (n % 4 > 0) continue;
    for (const auto& [name, errors] : distances(combination, tally, 1.2))
      caught[name] += errors > most ? 1 : 0;
  }
  for (const auto& [name, count] : caught) EXPECT_GE(count, 10) << name;
  EXPECT_EQ(solvers.size(), 3);
  EXPECT_EQ(methods.size(), 5);
  EXPECT_EQ(placed.size(), 4 * 4);  // the chain takes no segments
  for (const auto& [method, count] : methods) EXPECT_GE(count, 10) << static_cast<int>(method);
}

}  // namespace
}  // namespace bassir
