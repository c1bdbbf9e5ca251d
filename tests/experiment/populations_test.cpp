#include <fmt/format.h>

#include "experiment/samples.hpp"
#include "stats/series.hpp"

namespace bassir {
namespace {

std::vector<Cell> with_population(const std::string& yaml) {
  return cells_of(parse(one_cell, {"population=" + yaml}));
}

TEST(Populations, AreLabelledByNameOrAsTypedAndSweepTheirOptions) {
  Strings labels;
  for (const Cell& cell :
       with_population("[{segments: [{name: a, share: 10%, p_factor: 10}, {name: b}]},"
                       " {name: x, placement: [degree, blocks], segments: [{name: a, share: [0.2, "
                       "30%]}, {name: b}]}]"))
    labels.push_back(fmt::format("{} {}", cell.population.parts->label, cell.segment_nodes[0]));
  EXPECT_EQ(labels,
            (Strings{"segments=[a(share=10%,p_factor=10),b] 10",
                     "x(placement=degree,a.share=0.2) 20", "x(placement=degree,a.share=30%) 30",
                     "x(placement=blocks,a.share=0.2) 20", "x(placement=blocks,a.share=30%) 30"}));
}

TEST(Populations, TheContentIsTheIdentityAndNoName) {
  const Cell cell =
      with_population("{segments: [{name: a, share: 7%, q_factor: 0}, {name: b}]}")[0];
  EXPECT_EQ(cell_key(cell), cell_key(with_population(
                                "{name: n, placement: random, segments: [{name: c, share: 0.07, "
                                "q_factor: 0, r_factor: 1}, {name: d, share: 93%}]}")[0]));
  EXPECT_EQ(cell.mean_rates(), (Rates{0.01, 0.1 * 0.93}));
  // Results resume by this text.
  EXPECT_TRUE(says(
      cell_key(cell),
      sha256(
          {R"({"placement": "random", "segments": [{"name": "", "share": 0.07, )"
           R"("p_factor": 1, "q_factor": 0, "r_factor": 1}, {"name": "", "share": 0.93, "p_factor": 1, "q_factor": 1, "r_factor": 1}]})"})
          .substr(0, 32)));
}

TEST(Baselines, InAnExperimentOfAnEarlierReleaseMayOnlyHoldAnAnchor) {
  const Experiment experiment = parse(
      "baseline: &base {network: ring, M: 10, p: 0.01, q: 0.1}\ndeadline: &span {end: 30}\n"
      "replicas: 1\ntime: *span\ngrid: [{<<: *base, r: 0.1}, {<<: *base, M: 20}]");
  EXPECT_EQ(cells_of(experiment).size(), 2);
  EXPECT_FALSE(cells_of(experiment)[0].baseline);
  EXPECT_TRUE(says(notes_of(experiment), "`baseline` only holds anchors"));
}

TEST(Populations, AndBaselinesSurviveTheResolvedExperiment) {
  const std::string populations =
      "population=[equal, {name: two, segments: [{name: 'a \"1,5\" \\ `x`: é', share: "
      "0.5, p_factor: 2}, {name: '#007'}]}]";
  const Experiment experiment = parse(
      one_cell, {populations, "network=[ring, {type: small-world, name: sw}]",
                 "baseline={population: two, network: sw}", "causes=yes", "size_times=[3, 5]"});
  const std::vector<Cell> again = cells_of(parse(experiment.settings.as_resolved));
  EXPECT_EQ(again, cells_of(experiment));
  EXPECT_EQ(again[1].segments()[0].name, "a \"1,5\" \\ `x`: é");
}

TEST(Populations, AreRefusedWithTheLineAndTheReason) {
  std::string many;
  for (int n = 0; n < 65; ++n) many += fmt::format("{{name: s{}, share: 1%}}, ", n);
  for (const auto& [value, message] : std::vector<std::pair<std::string, std::string>>{
           {"[{name: a, share: 0.5}, {name: b, share: 0.4}]", "the shares add up to 90%"},
           {"[{name: a, share: 1}, {name: b}]", "which leaves 'b' empty"},
           {"[{name: a, share: 0.1%}, {name: b}]",
            "the segment 'a' is empty, since its share of M = 100"},
           {"[{name: a, share: 0}, {name: b}]", "expected a share above 0"},
           {"[{name: a, share: 10}, {name: b}]", "share: expected a number from 0 to 1"},
           {"[{name: a}, {name: b}]", "only one segment may take the rest"},
           {"[{name: a, share: 0.5}, {name: a}]", "two segments have the name 'a'"},
           {"[{share: 1}]", "missing key 'name'"},
           {"[a, b]", "expected a map such as {name: innovators"},
           {"[]", "at least one value"},
           {"[{name: a, p_fator: 2}]", "did you mean 'p_factor'"},
           {"[{name: a, q_factor: -1}]", "q_factor: expected a number"},
           {"[{name: a, p_factor: 1e-15}]", "takes p from 0.01 to 1e-17"},
           {"[{name: a}], placement: hubs", "expected random, degree, blocks or table"},
           {"[{name: a}], placement: table", "rates table has a column `segment`"},
           {"[{name: a, share: 1}], placement: table", "expected no share"},
           {fmt::format("[{}]", many), "more than 64 segments"}}) {
    const std::string text = fmt::format("{}  population: {{segments: {}}}\n", one_cell, value);
    const std::string said = refusal([&] { parse(text); });
    EXPECT_TRUE(says(said, "x.yaml:8: grid.population"));
    EXPECT_TRUE(says(said, message));
  }
  EXPECT_TRUE(says(refusal([] {
                     parse(one_cell, {"M=3e7", "size_times=[1, 2]"});
                   }),
                   "more than 50000000, the limit"));
}

std::vector<int> baselines_of(const Strings& overrides) {
  std::vector<int> found;
  for (const auto baseline : find_baselines(cells_of(parse(one_cell, overrides))))
    found.push_back(baseline ? static_cast<int>(*baseline) : -1);
  return found;
}

TEST(Baselines, AreTheCellsThatAreOtherwiseTheSame) {
  using Cells = std::vector<int>;
  EXPECT_EQ(baselines_of({"p=[0.01, 0.02]", "r=[0, 1]", "baseline={p: 2%}"}), (Cells{2, 3, 2, 3}));
  EXPECT_EQ(baselines_of({"p=[0.01, 0.02]", "r=[0, 1]", "baseline={p: 0.01, r: 1}"}),
            (Cells{1, 1, 1, 1}));
  // A lattice moves M, and without initial adopters `seeding` is void.
  EXPECT_EQ(baselines_of(
                {"network=[ring, lattice-2d]", "M=[50, 1000]", "baseline={network: lattice-2d}"}),
            (Cells{2, 3, 2, 3}));
  EXPECT_EQ(baselines_of({"network=[ring, lattice-2d]", "M=[50, 1000]", "baseline={M: 50}"}),
            (Cells{0, 0, 2, 2}));
  EXPECT_EQ(baselines_of({"initial=[0, 5]", "seeding=[random, degree]", "baseline={initial: 0}"}),
            (Cells{0, 0, 0}));
  EXPECT_EQ(baselines_of({"campaign=[none, {name: a, p_factor: {1: 2}}]",
                          "baseline.campaign={p_factor: {1: 2}}"}),
            (Cells{1, 1}));
  const Strings spread = {"eta=[0, 0.5]", "r=[0, 1]", "distribution=[uniform, gamma]"};
  Strings named = spread;
  named.emplace_back("baseline={η: 0}");
  EXPECT_EQ(baselines_of(named), baselines_of(spread));
}

TEST(Baselines, AreRefusedOrGetAWarningWhereTheGridLacksThem) {
  for (const auto& [value, message] : std::vector<std::pair<std::string, std::string>>{
           {"{p: 0.5}", "baseline: no cell has these values"},
           {"{network: complete}", "no cell has these values"},
           {"{campaign: lunch}", "did you mean 'launch'"},
           {"{p: [0.01, 0.02]}", "baseline.p: expected one value, not 2"},
           {"{seed: 1}", "unknown key 'seed'"},
           {"none", "expected a map of the grid's keys"},
           {"{}", "expected a map of the grid's keys"}}) {
    const std::string text = fmt::format(
        "{}  campaign: {{name: launch, p_factor: {{1: 2}}}}\nbaseline: {}\n", one_cell, value);
    EXPECT_TRUE(says(refusal([&] { parse(text); }), "x.yaml:9: baseline"));
    EXPECT_TRUE(says(refusal([&] { parse(text); }), message));
  }
  const std::string two_grids =
      "replicas: 1\nbaseline: {r: 0}\ngrid:\n- {network: ring, M: 9, p: 1, q: 1, r: [0, 1]}\n- "
      "{network: star, M: 9, p: 1, q: 1, r: 1}\n";
  EXPECT_TRUE(says(notes_of(parse(two_grids)), "for 1 of the 3 cells"));
  EXPECT_TRUE(says(notes_of(parse(two_grids)), "interpolated"));
  EXPECT_TRUE(
      says(notes_of(parse(one_cell, {"network=[ring, scale-free]", "baseline.network=ring"})),
           "cannot be paired"));
}

}  // namespace
}  // namespace bassir
