// These loop over the tables of parameters, so they take in a new row by themselves.

#include "model/keys.hpp"

#include <gtest/gtest.h>

#include <numeric>

#include "engine/simulator.hpp"
#include "engine/support.hpp"
#include "model/spell.hpp"
#include "support/ensembles.hpp"

namespace bassir {
namespace {

using support::simulate;

/// Each of a word's values, both of a flag's, and numbers on either side of the cell's own.
std::vector<double> values_for(const Parameter& row, const Cell& cell) {
  const Value own = row.of(cell);
  if (const auto* number = std::get_if<double>(&own)) return {0, *number / 2, *number * 1.5 + 0.01};
  if (const auto* count = std::get_if<std::int64_t>(&own))
    return {0.5 * static_cast<double>(*count), 2.0 * static_cast<double>(*count + 1)};
  std::vector<double> positions(std::holds_alternative<bool>(own) ? 2 : row.words.size());
  std::iota(positions.begin(), positions.end(), 0);
  return positions;
}

/// Values of the keys that are records. A new one must be listed here.
std::vector<NamedValue> named_values_for(std::string_view key) {
  const std::map<std::string_view, std::vector<NamedValue>> values = {
      {"campaign",
       {{}, named(Campaign{{{3, 4}, {9, 0}}}, "p"), named(Campaign{{}, {{4, 0}, {8, 3}}}, "q")}},
      {"spell",
       {{},
        named(Spell{SpellLaw::fixed}, "fixed"),
        named(Spell{SpellLaw::gamma, 2}, "gamma"),
        named(Spell{SpellLaw::gamma, 3}, "gamma"),
        named(Spell{SpellLaw::lognormal, 2}, "lognormal")}},
      {"population",
       {{},
        named(Population{{{"a", 0.2, 3, 0}, {"b", {}, 1, 2, 2}}}, "random"),
        named(Population{{{"a", 0.3, 3, 0}, {"b", {}, 1, 2, 2}}}, "more"),
        named(Population{{{"a", 0.3, 3, 0}, {"b", {}, 1, 2, 2}}, Placement::degree}, "degree")}},
      {"adopters",
       {{}, named(Adopters{{"3", "7"}}, "two"), named(Adopters{{"3", "8"}}, "others")}}};
  return values.at(key);
}

/// The ensemble with each value of the row that has a meaning, and that an engine takes.
std::vector<Ensemble> variants_in(const Parameter& row, const Ensemble& ensemble) {
  std::vector<Ensemble> variants;
  const auto add_each = [&](const auto& values) {
    for (const auto& value : values) {
      Ensemble other = ensemble;
      row.set(other.cell, value);
      try {
        finish_ensemble(other);
        // Any will do in place of the best.
        for (std::uint32_t n = 0; other.cell.seeding == Seeding::best && n < other.cell.initial;
             ++n)
          other.initial_nodes.push_back(100 - n);
        method_of(other);
        variants.push_back(other);
      } catch (const KeyError&) {
      }
    }
  };
  row.is_named() ? add_each(named_values_for(row.name)) : add_each(values_for(row, ensemble.cell));
  return variants;
}

/// One for each solver and engine that cells may share, with every key in effect.
std::vector<Ensemble> starting_points() {
  using enum NetworkType;
  std::vector<Ensemble> ensembles;
  for (const NetworkSpec& network :
       {NetworkSpec{.type = erdos_renyi, .mean_degree = 4},
        NetworkSpec{.type = erdos_renyi, .mean_degree = 50}, NetworkSpec{complete}}) {
    for (const Rates rates :
         {Rates{0.01, 0.1, 0.1}, Rates{0.01, 0.1, 0.1, 0.05}, Rates{0, 0.05, 0.1}}) {
      Ensemble& ensemble =
          ensembles.emplace_back(support::make_ensemble(network, 120, rates, {5, 20, 60}, {0.5}));
      ensemble.cell.initial = 4;
      ensemble.cell.network_redrawn = ensemble.cell.network_redrawn && rates.r_nl > 0;
      ensemble.cell.causes = true;
      ensemble.cell.size_times = {7};
    }
    const Ensemble plain = ensembles[ensembles.size() - 3];
    ensembles.push_back(support::under(Population{{{"a", 0.5, 0, 2}, {"b", {}, 1, 1, 0}}}, plain));
    ensembles.push_back(support::under(Campaign{{}, {{0, 0.1}, {15, 5}}}, plain));
    ensembles.push_back(support::under(Campaign{{{0, 0}, {5, 2}}},
                                       support::under(Spell{SpellLaw::gamma, 4}, plain)));
  }
  return ensembles;
}

TEST(Keys, ACellHasTheSameBitsAloneAsBesideOneThatDiffersInOneKey) {
  int shared = 0;
  for (const Ensemble& start : starting_points()) {
    for (const auto table : {parameters(), cell_details()}) {
      for (const Parameter& row : table) {
        const std::vector<Ensemble> variants = variants_in(row, start);
        std::vector<Tally> alone(variants.size());
        for (std::size_t n = 0; n < variants.size(); ++n) alone[n] = simulate(variants[n], 19);
        for (std::size_t a = 0; a < variants.size(); ++a) {
          for (std::size_t b = 0; b < variants.size(); ++b) {
            if (a == b) continue;
            // In this order, and on one simulator, whether or not they form a bundle.
            Simulator simulator;
            std::array<Tally, 2> tallies;
            const std::array targets = {Target{variants[a], tallies[0]},
                                        Target{variants[b], tallies[1]}};
            const bool is_bundle = bundles_of(std::array{variants[a], variants[b]}).size() == 1;
            for (std::size_t n = 0; n < (is_bundle ? 1 : 2); ++n)
              simulator.run(std::span(targets).subspan(n, is_bundle ? 2 : 1), 0, 19);
            EXPECT_TRUE(tallies[0] == alone[a] && tallies[1] == alone[b])
                << row.name << ": " << describe(variants[b].cell) << " after "
                << describe(variants[a].cell);
            shared += is_bundle ? 1 : 0;
          }
        }
      }
    }
  }
  EXPECT_GT(shared, 200);
}

// Or an engine would have declared a key that it ignores.
TEST(Keys, EachKeyOfTheGridThatMattersChangesTheSums) {
  for (const Ensemble& start : starting_points()) {
    const Tally own = simulate(start, 64);
    for (const Parameter& row : parameters()) {
      for (const Ensemble& other : variants_in(row, start)) {
        // On the complete network all nodes have one degree, so the choice among them is void.
        if (row.name == "seeding" && start.network.type == NetworkType::complete) continue;
        EXPECT_EQ(simulate(other, 64) == own, cell_key(other.cell) == cell_key(start.cell))
            << describe(other.cell);
      }
    }
  }
}

TEST(Keys, RatesByNodeServeAnyNetwork) {
  NodeRates own;
  for (int j = 0; j < 30; ++j) own.p.push_back(j < 10 ? 1 : 0);
  for (const NetworkType type :
       {NetworkType::ring, NetworkType::scale_free, NetworkType::complete}) {
    Ensemble ensemble = support::make_ensemble({type}, 30, {0.01}, {100});
    set_by_node(ensemble, std::make_shared<NodeRates>(own));
    EXPECT_EQ(simulate(ensemble, 20)[curve_sums::adopted].total(), 10 * 20);
    // The chain has not declared them.
    EXPECT_NE(method_of(ensemble), Method::chain);
    EXPECT_THROW(require_support(Method::chain, ensemble.cell), KeyError);
  }
}

}  // namespace
}  // namespace bassir
