#pragma once

#include "support/ensembles.hpp"

namespace bassir::support {

inline constexpr Rates paper = {0.01, 0.1, 0.1};

inline Ensemble ensemble_on(const NetworkSpec& network, std::uint32_t M, Rates rates,
                            std::vector<double> times = {0, 20, 40, 60, 80}) {
  return make_ensemble(network, M, rates, std::move(times));
}

inline Ensemble with_spread(Ensemble ensemble, Heterogeneity heterogeneity) {
  ensemble.cell.heterogeneity = heterogeneity;
  return ensemble;
}

inline Ensemble stratified(Ensemble ensemble) {
  ensemble.cell.sampling = Sampling::stratified;
  return ensemble;
}

/// With a few initial adopters, and single nodes if they have an identity.
inline Ensemble wider(Ensemble ensemble, Seeding seeding, Influence influence = Influence::fraction,
                      Coupling coupling = Coupling::independent) {
  Cell& cell = ensemble.cell;
  cell.initial = 5;
  cell.seeding = seeding;
  cell.influence = influence;
  cell.coupling = coupling;
  if (!cell.network_redrawn) cell.node_times = {0, 7, 100};
  return ensemble;
}

/// With the observers of causes and sizes too.
inline Ensemble segmented(Placement placement, Ensemble ensemble, int segments = 3) {
  Population population = {{}, placement};
  for (int n = 0; n < segments; ++n)
    population.segments.push_back(
        {std::to_string(n), 1.0 / segments, 1.5 * (n % 3), 2.0 - n % 3, 0.5 + n % 2});
  ensemble.cell.causes = true;
  ensemble.cell.size_times = {7, 40};
  return segments > 0 ? under(population, ensemble) : ensemble;
}

/// Every engine, generator and distribution of rates.
inline std::vector<Ensemble> variety() {
  using enum Distribution;
  using enum NetworkType;
  const Campaign on_p = {{{0, 5}, {10, 0}, {33.3, 1}}},
                 on_both = {on_p.p_factor, {{20, 0}, {30, 3}}};
  const Campaign sudden = {{{20, 1e9}, {20 + 1e-8, 1}}, on_both.q_factor};
  const Spell fixed = {SpellLaw::fixed}, wide = {SpellLaw::gamma, 0.5};
  return {
      ensemble_on({ring_one_sided}, 300, paper),
      ensemble_on({ring}, 300, paper, {1, 3, 10, 30, 100}),
      ensemble_on({lattice}, 2500, paper),
      ensemble_on({comb}, 300, {0.01, 0.1}),
      ensemble_on({star}, 300, paper),
      ensemble_on({.type = erdos_renyi, .mean_degree = 5}, 300, paper),
      with_spread(ensemble_on({small_world}, 300, paper), {0.5, uniform}),
      with_spread(ensemble_on({.type = scale_free, .m = 2}, 300, paper), {1, lognormal}),
      with_spread(ensemble_on({.type = random_regular, .degree = 3}, 300, paper), {2, gamma}),
      with_spread(ensemble_on({lattice}, 400, {0.01, 0.1, 0.01, 0.2}), {1, two_point}),
      ensemble_on({complete}, 300, paper),
      with_spread(ensemble_on({complete}, 300, {0.01, 0.1, 0.01, 0.2}), {1, uniform}),
      with_spread(ensemble_on({complete}, 300, {0.01, 0.1, 0.01, 0.2}), {1, lognormal}),
      // The methods of stream version 2.
      ensemble_on({lattice}, 400, {1e-10, 2, 0.3, 3}, {1e7, 1e8}),
      ensemble_on({ring}, 20'000, {1e-12, 1}, {1e7, 1e8}),
      ensemble_on({complete}, 5000, {0.01, 0.1, 1e-5, 0.2}),
      with_spread(ensemble_on({complete}, 300, {1e-10, 1, 1, 0.5}, {1e8, 1e9}), {1, gamma}),
      ensemble_on({spider}, 301, paper),
      ensemble_on({.type = erdos_renyi, .mean_degree = 40}, 300, paper),
      stratified(ensemble_on({lattice}, 2500, paper)),
      stratified(with_spread(ensemble_on({.type = scale_free, .m = 20}, 300, paper), {0.5, gamma})),
      stratified(
          with_spread(ensemble_on({lattice}, 400, {1e-10, 2, 0.3, 3}, {1e7, 1e8}), {1, lognormal})),
      wider(ensemble_on({watts_strogatz}, 300, {0, 0.1, 0.1}), Seeding::random, Influence::count),
      wider(ensemble_on({.type = power_law, .exponent = 2.3}, 300, paper), Seeding::degree),
      wider(
          with_spread(ensemble_on({.type = random_geometric, .mean_degree = 60}, 300, paper), {1}),
          Seeding::random, Influence::fraction, Coupling::opposed),
      wider(stratified(with_spread(ensemble_on({lattice}, 2500, paper), {1, gamma})),
            Seeding::degree, Influence::fraction, Coupling::alike),
      wider(stratified(ensemble_on({ring}, 300, {0, 0.3, 0.01, 0.02})), Seeding::random,
            Influence::count),
      wider(ensemble_on({complete}, 300, {0, 0.001, 0.1}), Seeding::random, Influence::count),
      wider(with_spread(ensemble_on({complete}, 300, paper), {1, two_point}), Seeding::degree,
            Influence::fraction, Coupling::opposed),
      wider(with_spread(ensemble_on({complete}, 300, {0.01, 3e-4, 0.1}), {1, gamma}),
            Seeding::random, Influence::count, Coupling::alike),
      wider(ensemble_on({complete}, 5000, {0.01, 0.1, 1e-5, 0.2}), Seeding::random),
      wider(ensemble_on({lattice}, 400, {0, 2, 0.3, 3}, {1, 1e8}), Seeding::random),
      under(on_p, under(Spell{SpellLaw::gamma, 3}, ensemble_on({lattice}, 2500, paper))),
      under(on_p, under(fixed, ensemble_on({.type = erdos_renyi, .mean_degree = 40}, 300, paper))),
      under(on_both,
            under(wide, stratified(with_spread(ensemble_on({lattice}, 2500, paper), {1})))),
      under(on_both, ensemble_on({ring}, 300, {0.01, 0.1, 0.01, 0.2})),
      under(Spell{SpellLaw::lognormal, 1},
            wider(ensemble_on({lattice}, 2500, {0, 0.1, 0.1}), Seeding::random)),
      under(on_both, ensemble_on({complete}, 300, paper)),
      under(on_both, with_spread(ensemble_on({complete}, 300, {0.01, 0.1, 0.01, 0.2}), {1})),
      under(on_both, under(fixed, ensemble_on({complete}, 300, paper))),
      under(sudden, under(wide, ensemble_on({lattice}, 400, paper))),
      under(sudden, under(wide, wider(ensemble_on({complete}, 300, paper), Seeding::random))),
      segmented(Placement::random, ensemble_on({lattice}, 2500, paper)),
      segmented(Placement::random,
                stratified(with_spread(ensemble_on({ring}, 300, paper, {1, 3, 10, 30}), {1})), 20),
      segmented(Placement::degree, ensemble_on({.type = scale_free, .m = 30}, 300, paper)),
      segmented(Placement::random, under(on_p, ensemble_on({.type = erdos_renyi, .mean_degree = 60},
                                                           300, {0.01, 0.1}))),
      segmented(Placement::blocks, under(on_both, ensemble_on({lattice}, 400, paper))),
      segmented(Placement::random, ensemble_on({lattice}, 400, {0.01, 0.1, 0.01, 0.2})),
      segmented(Placement::random,
                wider(ensemble_on({lattice}, 10'000, {0, 0.05, 0.1}), Seeding::random)),
      segmented(Placement::random, under(sudden, ensemble_on({lattice}, 400, paper))),
      segmented(Placement::random, ensemble_on({complete}, 300, paper)),
      segmented(Placement::degree, under(sudden, ensemble_on({complete}, 300, paper))),
      segmented(Placement::random, ensemble_on({complete}, 300, paper), 0),
      segmented(Placement::random, with_spread(ensemble_on({complete}, 300, paper), {1}), 0),
  };
}

}  // namespace bassir::support
