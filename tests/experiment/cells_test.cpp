#include <cmath>
#include <random>

#include "experiment/numerals.hpp"
#include "experiment/samples.hpp"
#include "experiment/series.hpp"

namespace bassir {
namespace {

Cell cell_with(const Strings& overrides) { return cells_of(parse(one_cell, overrides)).at(0); }

Numbers r_values(const std::string& typed) {
  Numbers values;
  const Experiment experiment = parse(one_cell + "  r: " + typed);
  for (const Cell& cell : cells_of(experiment)) values.push_back(cell.rates.r);
  return values;
}

TEST(Experiment, HasItsDefaults) {
  const Experiment experiment = parse(one_cell);
  Cell expected;
  expected.label = expected.network = "ring";
  expected.M = 100;
  expected.all_influenced = true;
  expected.rates = {.p = 0.01, .q = 0.1};
  expected.times = {0, 5, 10};
  EXPECT_EQ(cells_of(experiment), std::vector{expected});
  EXPECT_EQ(experiment.settings.seed, 1U);
  EXPECT_EQ(experiment.settings.replicas, 32U);
  EXPECT_EQ(experiment.ensembles[0].cell.keep, 0U);
  EXPECT_FALSE(experiment.settings.precision);
  EXPECT_EQ(experiment.settings.as_given, one_cell);
  EXPECT_EQ(notes_of(experiment), "");
}

TEST(Experiment, ReadsEverySetting) {
  const Experiment experiment = parse(one_cell +
                                          "  η: 2\nseed: 18446744073709551615\nkeep: 3\n"
                                          "precision: {f_sem: 1e-4, max_replicas: 1e5}\n"
                                          "heterogeneity: {distribution: gamma, rates: [r, p]}\n"
                                          "resample: {network: no, rates: False}\n",
                                      {"network=scale-free"});
  const Ensemble& ensemble = experiment.ensembles.at(0);
  EXPECT_EQ(ensemble.seed, 18446744073709551615U);
  EXPECT_EQ(ensemble.cell.keep, 3U);
  EXPECT_EQ(experiment.settings.precision, (Precision{1e-4, 100000}));
  EXPECT_EQ(ensemble.cell.heterogeneity,
            (Heterogeneity{2, Distribution::gamma, true, false, true}));
  EXPECT_FALSE(ensemble.cell.network_redrawn);
  EXPECT_FALSE(ensemble.cell.rates_redrawn);
  EXPECT_TRUE(cell_with({"network=scale-free"}).network_redrawn);
  EXPECT_FALSE(cell_with({"network=scale-free", "resample=false"}).network_redrawn);
  EXPECT_EQ(cell_with({"heterogeneity=two-point"}).heterogeneity.distribution,
            Distribution::two_point);
}

TEST(Grid, HasOneOrderWhateverTheOrderOfKeys) {
  const auto cells = cells_of(
      parse("replicas: 1\ntime: [1]\ngrid: {eta: [0.5, 0], r_nl: [0, 1], r: [0, 1], q: [0, 1], "
            "p: [0, 1], M: [20, 10], network: [star, ring]}"));
  ASSERT_EQ(cells.size(), 128U);
  for (unsigned i = 0; i < 128; ++i) {
    const auto bit = [&](unsigned n) { return static_cast<double>(i >> n & 1U); };
    EXPECT_EQ(cells[i].label, bit(6) == 0 ? "star" : "ring");
    EXPECT_EQ(cells[i].M, 20 - 10 * bit(5));
    EXPECT_EQ(cells[i].rates, (Rates{bit(4), bit(3), bit(2), bit(1)}));
    EXPECT_EQ(cells[i].heterogeneity.eta, 0.5 - 0.5 * bit(0));
  }
}

TEST(Grid, RunsEachCellOnce) {
  EXPECT_EQ(r_values("[0.1, 1e-1, 10%, 0, -0.0]"), (Numbers{0.1, 0}));
  const Experiment experiment = parse(
      "replicas: 1\ngrid:\n"
      "- {network: lattice-3d, M: [1e4, 10648, 8], p: 1, q: 1}\n"
      "- {network: {type: lattice, dim: 3, name: cube}, M: [8, 27], p: 1, q: 1}\n");
  const auto cells = cells_of(experiment);
  ASSERT_EQ(cells.size(), 3U);
  EXPECT_EQ(cells[0].M, 10648U);
  EXPECT_EQ(cells[1].label, "lattice-3d");
  EXPECT_EQ(cells[2].label, "cube");
  EXPECT_TRUE(says(notes_of(experiment), "10000 to 10648 = 22^3\n"));
  EXPECT_TRUE(says(notes_of(experiment), "x.yaml:4: grid.network: 'cube' is the same network as"));
}

TEST(Grid, NamesItsNetworks) {
  const std::vector<Strings> cases = {
      {"lattice-2d", "lattice-2d", "lattice(dim=2,periodic=true)"},
      {"{type: lattice-3d, periodic: no}", "lattice-3d(periodic=no)",
       "lattice(dim=3,periodic=false)"},
      {"{type: scale-free, m: 2, name: ba2}", "ba2", "scale-free(m=2)"},
      {"{m: 3, type: scale-free}", "scale-free(m=3)", "scale-free(m=3)"},
      {"{type: comb}", "comb", "comb"},
      {"{type: erdos-renyi, mean_degree: 2.5}", "erdos-renyi(mean_degree=2.5)",
       "erdos-renyi(mean_degree=2.5)"},
      {"{type: random-regular, degree: 3, name: 'η \"3\"'}", "η \"3\"", "random-regular(degree=3)"},
      {"small-world", "small-world", "small-world(shortcuts=0.05,base=ring-one-sided)"},
      {"{type: small-world, base: {type: lattice, dim: 1}, shortcuts: 10%}",
       "small-world(shortcuts=10%,base=lattice(dim=1))",
       "small-world(shortcuts=0.1,base=lattice(dim=1,periodic=true))"}};
  for (const Strings& typed : cases) {
    const Experiment experiment = parse(one_cell, {"network=" + typed[0]});
    EXPECT_EQ(cells_of(experiment).at(0).label, typed[1]);
    EXPECT_EQ(cells_of(experiment).at(0).network, typed[2]);
    EXPECT_EQ(cells_of(parse(experiment.settings.as_resolved)), cells_of(experiment));
  }
}

TEST(Ranges, GiveTheNumbersThatPeopleType) {
  EXPECT_EQ(r_values("{linspace: {from: 0, to: 0.7, count: 8}}"),
            (Numbers{0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7}));
  EXPECT_EQ(r_values("[0, {logspace: {from: 1, to: 0.001, count: 7}}]"),
            (Numbers{0, 1, 0.316227766017, 0.1, 0.0316227766017, 0.01, 0.00316227766017, 0.001}));
  const auto sizes = cells_of(parse(one_cell, {"M={logspace: {from: 10, to: 100, count: 3}}"}));
  EXPECT_EQ(sizes.at(1).M, 32U);
  const Numbers decades = logspace(1e-15, 1e15, 31);
  for (int i = 0; i < 31; ++i) EXPECT_EQ(decades[i], std::stod("1e" + std::to_string(i - 15)));
}

TEST(Ranges, AgreeWithPowAndKeepTheirValuesWhenRefined) {
  std::mt19937 random(1);
  for (int trial = 0; trial < 200; ++trial) {
    const double from = std::ldexp(1 + random() % 1000, -30);
    const double to = std::ldexp(1 + random() % 1000, static_cast<int>(random() % 60) - 40);
    const std::size_t steps = 1 + random() % 40;
    const Numbers coarse = logspace(from, to, steps + 1);
    const Numbers fine = logspace(from, to, 3 * steps + 1);
    for (std::size_t i = 0; i <= steps; ++i) {
      const double share = static_cast<double>(i) / static_cast<double>(steps);
      ASSERT_NEAR(coarse[i] / (from * std::pow(to / from, share)), 1, 5.1e-12);
      ASSERT_EQ(coarse[i], fine[3 * i]);
      ASSERT_EQ(linspace(from, to, steps + 1)[i], linspace(from, to, 3 * steps + 1)[3 * i]);
    }
  }
}

TEST(Times, ComeFromAListOrARange) {
  EXPECT_EQ(cell_with({"time=[5, 1, 5, 2.5]"}).times, (Numbers{1, 2.5, 5}));
  EXPECT_EQ(cell_with({"time={logspace: {from: 1, to: 100, count: 3}}"}).times,
            (Numbers{1, 10, 100}));
  EXPECT_EQ(cell_with({"time={end: 20}"}).times.at(3), 0.3);
}

TEST(Times, EndByDefaultWhereTheLowerBoundReaches99Percent) {
  // With q = 0 the bound is 1 - exp(-p t), and ln(100) = 4.605...
  const auto cells =
      cells_of(parse("replicas: 1\ngrid: {network: ring, M: 9, p: [1, 0.02], q: 0, r_nl: [0, 1]}"));
  ASSERT_EQ(cells.size(), 4U);
  EXPECT_EQ(cells[0].times.size(), 201U);
  EXPECT_EQ(cells[0].times.back(), 4.61);
  EXPECT_EQ(cells[1].times, cells[0].times);
  EXPECT_EQ(cells[2].times.back(), 231);
  // With r = 0, S = exp(-(p + q) t + q (1 - exp(-p t)) / p), which is 0.01 at t = 98.98.
  EXPECT_EQ(cell_with({"time.end=auto"}).times, (Numbers{0, 49.5, 99}));
  EXPECT_EQ(rounded_up(999.2), 1000);
  EXPECT_EQ(rounded_up(0.00123), 0.00123);
}

TEST(Yaml, TakesNumbersAsPeopleTypeThem) {
  for (const std::string typed : {"1e4", "1.0E+4", "10_000", "'10000'", "\"1e4\"", "+10000",
                                  "010000", "10000.0", "!!int 10000"}) {
    EXPECT_EQ(cell_with({"M=" + typed}).M, 10000U) << typed;
  }
  for (const std::string typed : {"0.7%", "0.7 %", ".007", "7e-3", "7E\u22123", "' 0.007 '"}) {
    EXPECT_EQ(r_values(typed), Numbers{0.007}) << typed;
  }
  EXPECT_FALSE(std::signbit(r_values("-0").at(0)));
}

TEST(Yaml, TellsListsFromDecimalCommas) {
  EXPECT_EQ(r_values("[0,0.25,0.5]"), (Numbers{0, 0.25, 0.5}));
  EXPECT_EQ(notes_of(parse(one_cell, {"M=[100,1000]", "time=[0,10,20,30]"})), "");
  EXPECT_EQ(r_values("[0,5]"), (Numbers{0, 5}));
  EXPECT_TRUE(says(notes_of(parse(one_cell + "  r: [0,5]")), "x.yaml:8: r: '0,5' is read as two"));
}

TEST(Yaml, ReadsAnyEncodingAndLayout) {
  std::string windows = "\xEF\xBB\xBF";
  std::string utf16 = "\xFF\xFE";
  std::string commented;
  std::string pasted;
  for (const char c : one_cell) {
    windows += c == '\n' ? "\r\n" : std::string(1, c);
    utf16 += {c, '\0'};
    commented += c == '\n' ? "\t# é\n\t\n\t# more\n" : std::string(1, c);
    pasted += c == ' ' ? "\u00A0" : std::string(1, c);
  }
  const std::string json =
      R"({"replicas":32,"time":[0,5,10],"grid":{"network":"ring","M":100,"p":0.01,"q":0.1}})";
  for (const std::string& text : {windows, utf16, commented, pasted, json,
                                  "%YAML 1.2\n---\n" + one_cell + "...\n", one_cell + "---\n"}) {
    EXPECT_EQ(cells_of(parse(text)), cells_of(parse(one_cell))) << text;
  }
}

const std::string anchored =
    "replicas: 1\n"
    "shared:\n"
    "  paper: &paper {p: 0.01, q: 0.1, M: 10}\n"
    "  large: &large {M: 50, r: 1}\n"
    "grid:\n"
    "  - {q: 0.2, <<: *paper, network: ring}\n"
    "  - {<<: [*large, *paper], network: star}\n";

TEST(Yaml, MergesAnchors) {
  const auto cells = cells_of(parse(anchored));
  ASSERT_EQ(cells.size(), 2U);
  EXPECT_EQ(describe(cells[0]), "ring, M = 10, p = 0.01, q = 0.2, r = 0");
  EXPECT_EQ(describe(cells[1]), "star, M = 50, p = 0.01, q = 0.1, r = 1");
}

TEST(Overrides, ReachAnyKey) {
  EXPECT_EQ(cell_with({"grid.M=1e3"}).M, 1000U);
  EXPECT_EQ(cell_with({"M=5", "M=7"}).M, 7U);
  EXPECT_EQ(cell_with({"η=50%"}).heterogeneity.eta, 0.5);
  EXPECT_EQ(cell_with({"time.end=4"}).times, (Numbers{0, 2, 4}));
  EXPECT_EQ(cell_with({"network={type: scale-free}", "network.m=2"}).network, "scale-free(m=2)");
  const Settings settings = parse(one_cell, {"precision.f_sem=0.1", "seed=9"}).settings;
  EXPECT_EQ(settings.precision, (Precision{0.1, 1000000}));
  EXPECT_EQ(settings.as_given, one_cell + "# --set precision.f_sem=0.1\n# --set seed=9\n");
  const auto cells = cells_of(parse(anchored, {"M=8", "grid.1.p=2"}));
  EXPECT_EQ(describe(cells.at(0)), "ring, M = 8, p = 0.01, q = 0.2, r = 0");
  EXPECT_EQ(describe(cells.at(1)), "star, M = 8, p = 2, q = 0.1, r = 1");
}

TEST(Overrides, LeaveTheOtherUsersOfAnAnchor) {
  const auto cells = cells_of(
      parse("replicas: 1\ngrid: [&g {network: ring, M: 4, p: 1, q: 1}, *g]", {"grid.0.M=6"}));
  ASSERT_EQ(cells.size(), 2U);
  EXPECT_EQ(cells[1].M, 4U);
}

TEST(Resolved, LoadsToTheSameExperiment) {
  const Strings changes = {"seed=77",
                           "keep=1",
                           "precision={f_sem: 0.3%}",
                           "heterogeneity={distribution: lognormal, rates: q}",
                           "resample.network=false",
                           "resample.rates=false",
                           "time={points: 7}",
                           "time=[3, {linspace: {from: 0, to: 1, count: 22}}]",
                           "network=[lattice-3d, small-world, {type: ring, name: 'a: \\b #'}]",
                           "M=[30, 40]",
                           "r={logspace: {from: 1e-7, to: 0.12345678901234567, count: 10}}",
                           "r_nl=1e15",
                           "eta=[0, 0.3]"};
  std::mt19937 random(2);
  for (int trial = 0; trial < 40; ++trial) {
    Strings chosen;
    for (const std::string& change : changes) {
      if (random() % 2 == 0) chosen.push_back(change);
    }
    Experiment first = parse(anchored, chosen);
    const Experiment second = parse(first.settings.as_resolved);
    ASSERT_EQ(cells_of(second), cells_of(first));
    first.settings.as_given = first.settings.as_resolved;
    ASSERT_EQ(second.settings, first.settings);
  }
}

}  // namespace
}  // namespace bassir
