// Prints the cost of campaigns, spells, segments and observers, as a multiple of the same cell
// without them. The command line cannot force the events, which the last row compares with.
#include <fmt/format.h>

#include <algorithm>
#include <cstdio>

#include "bassir/simulate.hpp"
#include "engine/simulator.hpp"
#include "model/spell.hpp"
#include "seconds.hpp"

namespace {

using namespace bassir;

/// So many periods of one length, with factors whose mean is 1.
std::map<double, double> alternating(int periods, double length) {
  std::map<double, double> factors;
  for (int n = 0; n < periods; ++n) factors[n * length] = n % 2 == 1 ? 1.5 : 0.5;
  return factors;
}

void compare(std::string_view name, NetworkType network, const Scenario& scenario,
             std::optional<Solver> plain_solver = {}) {
  Ensemble plain = {{}, {network}};
  plain.cell.rates = {0.01, 0.1, 0.1};
  for (int n = 0; n <= 200; ++n) plain.cell.times.push_back(2.0 * n);
  set_network(plain, 10'000, false);
  Ensemble other = plain;
  other.cell.campaign = named(scenario.campaign, "campaign");
  other.cell.spell = named(scenario.spell, "spell");
  other.cell.population = named(scenario.population, "population");
  other.cell.causes = scenario.causes;
  other.cell.size_times = scenario.size_times;
  finish_ensemble(other);
  constexpr std::uint64_t replicas = 64;
  Simulator with, without({.solver = plain_solver});
  const auto cost = [&](Simulator& simulator, const Ensemble& ensemble, std::uint64_t first) {
    Tally tally;
    return seconds([&] { simulator.run(ensemble, first, first + replicas, tally); });
  };
  double least = 1e300, least_without = 1e300;
  for (std::uint64_t first = 0; first < 40 * replicas; first += replicas) {
    least = std::min(least, cost(with, other, first));
    least_without = std::min(least_without, cost(without, plain, first));
  }
  fmt::print("| {} | {:.1f} | {:.2f} |\n", name, 1e9 * least / replicas / plain.cell.M,
             least / least_without);
}

}  // namespace

int main() try {
  using enum NetworkType;
  const Campaign referral = {.q_factor = {{10, 3}, {15, 1}}};
  const Population two_step = {{{"innovators", 0.1, 10, 0}, {"imitators", {}, 0}}};
  Population many;
  for (int n = 0; n < 64; ++n)
    many.segments.push_back({std::to_string(n), 1.0 / 64, n / 32.0, 2 - n / 32.0});
  fmt::print("| case | ns | multiple |\n| --- | --- | --- |\n");
  compare("two periods on p", lattice, {{.p_factor = {{0, 5}, {10, 1}}}});
  compare("100 periods on p", lattice, {{.p_factor = alternating(100, 4)}});
  compare("1000 periods on p", lattice, {{.p_factor = alternating(1000, 0.25)}});
  compare("three periods on q", lattice, {referral});
  compare("20 periods on q", lattice, {{.q_factor = alternating(20, 4)}});
  compare("`fixed`", lattice, {.spell = {SpellLaw::fixed}});
  compare("`gamma`, shape 3", lattice, {.spell = {SpellLaw::gamma, 3}});
  compare("`gamma`, shape 0.5", lattice, {.spell = {SpellLaw::gamma, 0.5}});
  compare("`lognormal`, sigma 1", lattice, {.spell = {SpellLaw::lognormal, 1}});
  compare("two segments, `random`", lattice, {.population = two_step});
  compare("two segments that differ in all rates", lattice,
          {.population = {{{"slow", 0.5, 0.5, 0.5, 1.5}, {"quick", {}, 1.5, 1.5, 0.5}}}});
  compare("two segments, `blocks`", lattice,
          {.population = {two_step.segments, Placement::blocks}});
  compare("64 segments, `random`", lattice, {.population = many});
  compare("`causes`", lattice, {.causes = true});
  compare("`size_times`, one time", lattice, {.size_times = {40}});
  compare("complete network, two segments", complete, {.population = two_step});
  compare("complete network, `causes`", complete, {.causes = true});
  compare("complete network, three periods on q", complete, {referral});
  compare("complete network, `fixed`", complete, {.spell = {SpellLaw::fixed}});
  compare("100 periods on q, against the events", lattice, {{.q_factor = alternating(100, 4)}},
          Solver::events);
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
