#include "model/parameters.hpp"

#include <gtest/gtest.h>

#include <set>

#include "model/keys.hpp"
#include "model/spell.hpp"

namespace bassir {
namespace {

Cell with_another(const Parameter& parameter, Cell cell) {
  const Value value = parameter.of(cell);
  if (parameter.is_named()) {
    const std::map<std::string_view, NamedValue> values = {
        {"campaign", named(Campaign{{{1, 2}}}, "another")},
        {"spell", named(Spell{SpellLaw::fixed}, "another")},
        {"population", named(Population{{{"all"}}}, "another")},
        {"adopters", named(Adopters{{"0"}}, "another")}};
    parameter.set(cell, values.at(parameter.name));
  } else if (const auto* flag = std::get_if<bool>(&value)) {
    parameter.set(cell, *flag ? 0 : 1);
  } else if (std::holds_alternative<std::string>(value) && parameter.words.empty()) {
    parameter.set(cell, "another");
  } else {
    parameter.set(cell, value == Value(1.0) ? 2 : 1);
  }
  return cell;
}

// Or two cells would silently be taken for one.
TEST(Parameters, EachChangesTheIdentityOfACell) {
  Cell cell;
  cell.M = 10;
  cell.rates = {0.01, 0.1, 0.1};
  cell.heterogeneity.eta = 0.5;
  cell.initial = 2;
  std::set<std::string> keys = {cell_key(cell)};
  for (const auto table : {parameters(), cell_details()}) {
    for (const Parameter& parameter : table) {
      const Cell other = with_another(parameter, cell);
      EXPECT_NE(parameter.of(other), parameter.of(cell)) << parameter.name;
      // The label is for people, and the others follow from the network and the population.
      const std::set<std::string_view> redundant = {
          "network",       "weighted",      "own_rates",    "all_influenced",
          "mean_p_factor", "mean_q_factor", "mean_r_factor"};
      EXPECT_NE(keys.insert(cell_key(other)).second, redundant.contains(parameter.name))
          << parameter.name;
    }
  }
}

TEST(Parameters, AValueThatCannotMatterStaysOutOfTheIdentity) {
  Cell plain;
  plain.rates.p = 0.01;
  Cell other = plain;
  other.seeding = Seeding::degree;
  other.influence = Influence::count;
  other.heterogeneity.distribution = Distribution::two_point;
  other.coupling = Coupling::opposed;
  other.campaign = named(Campaign{{}, {{1, 2}}}, "on q");
  other.spell = named(Spell{SpellLaw::fixed}, "fixed");
  EXPECT_EQ(cell_key(other), cell_key(plain));
}

TEST(Populations, ShareOutTheNodesByLargestRemainders) {
  const auto nodes = [](const std::vector<std::optional<double>>& shares, std::uint32_t M) {
    Population population;
    for (const auto share : shares)
      population.segments.push_back({std::to_string(population.segments.size()), share});
    return share_out(named(population, "").content(), M);
  };
  using Nodes = std::vector<std::uint32_t>;
  EXPECT_EQ(nodes({0.1, {}}, 10'000), (Nodes{1000, 9000}));
  EXPECT_EQ(nodes({0.14, 0.27, 0.59}, 10), (Nodes{1, 3, 6}));
  EXPECT_EQ(nodes({0.35, 0.65}, 10), (Nodes{4, 6}));
  EXPECT_EQ(nodes({0.65, {}}, 10), (Nodes{7, 3}));
  EXPECT_EQ(nodes({1.0 / 3, 1.0 / 3, {}}, 101), (Nodes{34, 34, 33}));
  EXPECT_EQ(nodes({0.07, {}}, max_nodes), (Nodes{70'000'000, 930'000'000}));
}

TEST(Keys, CoverOnlyWhatTheyName) {
  Cell cell;
  cell.rates = {0.01, 0.1};
  const Keys rates = {"p", "q"};
  EXPECT_TRUE(rates.cover(cell));
  for (const auto table : {parameters().subspan(1), cell_details()}) {
    for (const Parameter& row : table) {
      if (row.name == "p" || row.name == "q") continue;
      const Cell other = with_another(row, cell);
      const Keys own = {row.name};
      EXPECT_EQ(rates.cover(other), !row.matters_to(other)) << row.name;
      EXPECT_TRUE((rates + own).cover(other)) << row.name;
      EXPECT_FALSE(rates.compare_without(cell, other) == 0) << row.name;
      EXPECT_TRUE(own.compare_without(cell, other) == 0) << row.name;
    }
  }
  EXPECT_THROW(Keys({"no_such_key"}), std::logic_error);
}

}  // namespace
}  // namespace bassir
