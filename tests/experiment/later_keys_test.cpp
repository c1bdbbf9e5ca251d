#include <fmt/format.h>

#include "experiment/samples.hpp"

namespace bassir {
namespace {

std::vector<std::uint32_t> initial_of(const std::string& value, const std::string& M = "100") {
  std::vector<std::uint32_t> counts;
  for (const Cell& cell : cells_of(parse(one_cell, {"initial=" + value, "M=" + M})))
    counts.push_back(cell.initial);
  return counts;
}

Strings labels_for(const std::string& network) {
  Strings labels;
  for (const Cell& cell : cells_of(parse(one_cell, {"network=" + network})))
    labels.push_back(cell.label);
  return labels;
}

TEST(LaterKeys, InitialIsACountOrAFraction) {
  using Counts = std::vector<std::uint32_t>;
  EXPECT_EQ(initial_of("[0, 1, 1e1, 0.05, 2.6%, 1e-9, 100%]"), (Counts{0, 1, 10, 5, 3, 100}));
  EXPECT_EQ(initial_of("1%", "[200, 1e9]"), (Counts{2, 10'000'000}));
  EXPECT_EQ(initial_of("100%", "1e9"), (Counts{1'000'000'000}));
  EXPECT_EQ(initial_of("{linspace: {from: 0, to: 100%, count: 3}}"), (Counts{0, 50, 100}));
  EXPECT_EQ(initial_of("{linspace: {from: 0, to: 2, count: 5}}"), (Counts{0, 1, 2}));
  EXPECT_EQ(initial_of("{logspace: {from: 1, to: 10, count: 3}}"), (Counts{1, 3, 10}));
}

TEST(LaterKeys, VaryFasterThanEtaAndRunOnceWhereTheyCannotMatter) {
  const Experiment experiment =
      parse(one_cell, {"coupling=[alike, independent]", "distribution=[gamma, uniform]",
                       "seeding=[random, degree]", "initial=[0, 2]", "eta=[0, 1]"});
  std::string found;
  for (const Cell& cell : cells_of(experiment)) {
    found += fmt::format("{}{}{}{}{} ", cell.heterogeneity.eta, cell.initial,
                         "rd"[static_cast<int>(cell.seeding)],
                         "ulg"[static_cast<int>(cell.heterogeneity.distribution)],
                         "ia"[static_cast<int>(cell.coupling)]);
  }
  EXPECT_EQ(
      found,
      "00rga 02rga 02dga 10rga 10rgi 10rua 10rui 12rga 12rgi 12rua 12rui 12dga 12dgi 12dua 12dui ");
  EXPECT_EQ(notes_of(experiment), "");
  EXPECT_TRUE(
      says(notes_of(parse(one_cell + "  seeding: degree\n")),
           "x.yaml:8: grid.seeding: changes nothing, since it needs a cell in which initial"));
}

TEST(LaterKeys, ADistributionIsTheSameCellInEitherPlace) {
  EXPECT_EQ(cells_of(parse(one_cell, {"eta=2", "distribution=gamma"})),
            cells_of(parse(one_cell, {"eta=2", "heterogeneity=gamma"})));
}

TEST(LaterKeys, OptionsOfANetworkMayBeListsAndRanges) {
  EXPECT_EQ(
      labels_for("{type: watts-strogatz, rewiring: [0, 1%], degree: [2, 4]}"),
      (Strings{"watts-strogatz(degree=2,rewiring=0)", "watts-strogatz(degree=2,rewiring=1%)",
               "watts-strogatz(degree=4,rewiring=0)", "watts-strogatz(degree=4,rewiring=1%)"}));
  EXPECT_EQ(
      labels_for("{type: barabasi-albert, name: ba, m: {linspace: {from: 1, to: 2, count: 3}}}"),
      (Strings{"ba(m=1)", "ba(m=2)"}));
  EXPECT_EQ(labels_for(
                "{type: small-world, name: s, shortcuts: 0.1, base: {type: lattice, dim: [1, 2]}}"),
            (Strings{"s(dim=1)", "s(dim=2)"}));
  EXPECT_EQ(labels_for("{type: small-world, base: [ring, lattice-2d]}"),
            (Strings{"small-world(base=ring)", "small-world(base=lattice-2d)"}));
  EXPECT_EQ(labels_for("[scale-free, barabasi-albert]"), (Strings{"scale-free"}));
}

TEST(LaterKeys, TheResolvedTextHasTheSameCells) {
  const Experiment experiment = parse(
      one_cell,
      {"network=[{type: power-law, exponent: [2, 2.5]}, {type: random-geometric, mean_degree: 3}]",
       "initial=[3, 10%, 100%]", "seeding=degree", "influence=[count, fraction]", "eta=1",
       "distribution=two-point", "coupling=opposed", "node_times=[40, 0, 40]", "resample=false"});
  EXPECT_EQ(experiment.ensembles.size(), 18);
  EXPECT_EQ(experiment.ensembles[0].cell.node_times, (Numbers{0, 40}));
  EXPECT_EQ(cells_of(parse(experiment.settings.as_resolved)), cells_of(experiment));
}

TEST(LaterKeys, CombinationsWithoutAMeaningAreRefused) {
  const std::vector<std::pair<Strings, std::string>> cases = {
      {{"initial=101"}, "grid.initial: for 'ring', expected at most the 100 nodes"},
      {{"initial=1.5"}, "expected a whole number of nodes"},
      {{"initial=[0.5, 1.0]"}, "expected 1 for one node, or 100% for all of them"},
      {{"initial=200%"}, "expected a whole number of nodes"},
      {{"initial=-1"}, "negative"},
      {{"initial={linspace: {from: 0, to: 1, count: 5}}"}, "1 is one node"},
      {{"initial={logspace: {from: 1%, to: 10, count: 5}}"},
       "expected two counts, or two fractions"},
      {{"initial=1", "seeding=table"}, "no rates table with a column `initial`"},
      {{"seeding=degre"}, "did you mean 'degree'?"},
      {{"eta=1", "coupling=opposed", "distribution=[uniform, gamma]"},
       "a gamma factor can be above 2"},
      {{"eta=1", "coupling=alike", "heterogeneity.rates=[p, r]"},
       "expected both among the rates that vary"},
      {{"eta=1.5", "distribution=[gamma, uniform]"}, "the most for uniform"},
      {{"node_times=1", "network=scale-free"}, "set `resample: {network: false}`"},
      {{"node_times=[]"}, "node_times: expected at least one value"},
      {{"node_times=[1, 2]", "M=[10, 2e7]"}, "2 cells x the nodes of the largest x 2 node times"},
      {{"p=0", "initial=1", "time={points: 3}"}, "there is no default end"},
      {{"network={type: watts-strogatz, degree: [4, 5]}"}, "expected an even degree"},
      {{"network={type: watts-strogatz, rewiring: [0.5, 2]}"},
       "grid.network.rewiring: expected a number from 0 to 1"},
      {{"network=power-law"}, "missing key 'exponent'"},
      {{"network={type: watts-strogatz, degree: {linspace: {from: 2, to: 2000, count: 1000}}, "
        "rewiring: {linspace: {from: 0, to: 1, count: 1000}}}"},
       "networks, the limit"},
  };
  for (const auto& one : cases) {
    EXPECT_TRUE(says(refusal([&] { parse(one_cell, one.first); }), one.second));
  }
}

}  // namespace
}  // namespace bassir
