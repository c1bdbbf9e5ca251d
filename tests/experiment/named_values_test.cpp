#include <fmt/format.h>

#include "experiment/samples.hpp"

namespace bassir {
namespace {

Experiment with_values(const std::string& assignment) {
  return parse(one_cell, {"r=0.1", assignment});
}

Strings labels_of(const std::string& key, const std::string& values) {
  Strings labels;
  for (const Cell& cell : cells_of(with_values(fmt::format("{}={}", key, values)))) {
    const auto& parts = key == "spell" ? cell.spell.parts : cell.campaign.parts;
    labels.push_back(parts ? parts->label : "default");
  }
  return labels;
}

std::string many_times(int count) {
  std::string steps;
  for (int n = 0; n < count; ++n) steps += fmt::format("{}: {}, ", n, 2 + n % 2);
  return "{q_factor: {" + steps + "}}";
}

TEST(NamedValues, AreLabelledByNameOrAsTyped) {
  EXPECT_EQ(
      labels_of("campaign",
                "[none, {name: a, p_factor: {0: 5}}, {q_factor: {2: 50%}, p_factor: {1: 2}},"
                " {name: b, p_factor: [{1: 3}, {2: 3}]}, {name: c, q_factor: {1: [2, 3], 4: 1}}]"),
      (Strings{"default", "a", "p_factor={1:2},q_factor={2:50%}", "b(p_factor={1:3})",
               "b(p_factor={2:3})", "c(q_factor={1:2,4:1})", "c(q_factor={1:3,4:1})"}));
  EXPECT_EQ(labels_of("spell",
                      "[exponential, fixed, {type: gamma, shape: [2, 0.5]},"
                      " {type: lognormal, sigma: 1, name: wide}]"),
            (Strings{"default", "fixed", "gamma(shape=2)", "gamma(shape=0.5)", "wide"}));
  EXPECT_TRUE(labels_of("campaign", many_times(1000))[0].starts_with("q_factor={0:2,1:3,..."));
}

TEST(NamedValues, TheContentIsTheIdentity) {
  const auto key_of = [](const std::string& assignment) {
    return cell_key(cells_of(with_values(assignment)).at(0));
  };
  EXPECT_EQ(key_of("campaign={name: x, p_factor: {10: 1, 0: 5}}"),
            key_of("campaign={p_factor: {0: 5.0, 3: 5, 1e1: 1}, q_factor: {2: 1}}"));
  EXPECT_NE(key_of("campaign={p_factor: {0: 5}}"), key_of("campaign={q_factor: {0: 5}}"));
  for (const char* same : {"campaign={name: flat, p_factor: {0: 1, 5: 100%}}", "campaign={}",
                           "spell={type: gamma, shape: 1}"})
    EXPECT_EQ(key_of(same), key_of("M=100"));
  // Results resume by these texts.
  EXPECT_EQ(cells_of(with_values("campaign={q_factor: {0.5: 0}, p_factor: {10: 1, 0: 5}}"))[0]
                .campaign.definition(),
            R"({"p_factor": {"0": 5, "10": 1}, "q_factor": {"0.5": 0}})");
  EXPECT_TRUE(says(key_of("spell={type: gamma, shape: 2.5}"),
                   " spell=" + sha256({R"({"type": "gamma", "shape": 2.5})"}).substr(0, 32)));
}

TEST(NamedValues, TheResolvedExperimentHasTheSameCells) {
  const Experiment experiment =
      parse(one_cell, {"r=[0, 0.1]", "spell=[fixed, {type: gamma, shape: [1, 2]}]",
                       "campaign=[none, {name: 'a: \"b\"', p_factor: {0: [1, 5], 1e-3: 1}}, " +
                           many_times(1000) + "]"});
  const std::vector<Cell> cells = cells_of(experiment),
                          again = cells_of(parse(experiment.settings.as_resolved));
  ASSERT_EQ(cells.size(), 3 + 9);
  EXPECT_EQ(cells, again);
  for (std::size_t i = 0; i < cells.size(); ++i)
    EXPECT_EQ(describe(cells[i]), describe(again.at(i)));
}

TEST(NamedValues, WhatHasNoEffectGetsANote) {
  EXPECT_TRUE(says(notes_of(parse(one_cell + "  spell: fixed\n")),
                   "x.yaml:8: grid.spell: changes nothing in a cell unless r is above 0"));
  for (const auto& [assignment, note] : std::vector<std::pair<std::string, std::string>>{
           {"campaign={name: flat, p_factor: {3: 1}}", "'flat' is the same as none"},
           {"campaign=[{name: a, p_factor: {3: 2}}, {name: b, p_factor: {3: 2}}]",
            "'b' is the same as 'a'"},
           {"campaign={p_factor: {10: 2}}", "starts at t = 10, and nothing is recorded after that"},
           {"campaign={p_factor: {0: 0}}", "nobody ever adopts"}})
    EXPECT_TRUE(says(notes_of(with_values(assignment)), note));
  EXPECT_EQ(notes_of(with_values("campaign=[none, {p_factor: {9: 2}}]")), "");
}

TEST(NamedValues, BadInputNamesItsPlace) {
  for (const auto& [line, message] : std::vector<std::pair<std::string, std::string>>{
           {"campaign: launch", "grid.campaign: expected none, or a map such as {p_factor"},
           {"campaign: {0: 5}", "unknown key '0': expected name, p_factor or q_factor"},
           {"campaign: {r_factor: {0: 5}}", "unknown key 'r_factor'"},
           {"campaign: {p_factor: 5}", "grid.campaign.p_factor: expected a map, as in"},
           {"campaign: {p_factor: {}}", "at least one time"},
           {"campaign: {p_factor: {-1: 5}}", "grid.campaign.p_factor: expected a number from 0"},
           {"campaign: {p_factor: {1: -5}}", "grid.campaign.p_factor.1: expected a number from 0"},
           {"campaign: {p_factor: {1: .nan}}", "expected a number from 0"},
           {"campaign: {p_factor: {0:5}}", "a colon needs a space"},
           {"campaign: {p_factor: {1: 5, 1.0: 2}}", "the time 1 is repeated"},
           {"campaign: {p_factor: {1: 5, 1: 2}}", "'1'"},
           {"campaign: {q_factor: {1: 1e-15}}", "takes q from 0.1 to 1e-16; expected 0, or a rate"},
           {"campaign: " + many_times(1001), "more than 1000 times"},
           {"campaign: {name: none, p_factor: {1: 5}}",
            "two different values have the label 'none'"},
           {"spell: gama", "did you mean 'gamma'"},
           {"spell: gamma", "missing key 'shape'"},
           {"spell: {type: gamma, shape: 0}", "expected a number from 0.01"},
           {"spell: {type: fixed, shape: 2}", "unknown key 'shape'"},
           {"spell: fixed\n  r: 0.1\n  r_nl: 0.1", "grid.spell: for 'ring', r_nl adds"},
           {"r: {0: 0.1, 5: 0.2}", "this rate cannot change in time"}}) {
    const std::string said =
        refusal([&text = line] { parse(fmt::format("{}  {}\n", one_cell, text)); });
    EXPECT_TRUE(says(said, "x.yaml:8: "));
    EXPECT_TRUE(says(said, message));
  }
  EXPECT_TRUE(
      says(refusal([] { with_values("p={0: 0.05, 10: 0.01}"); }), "campaign: {p_factor: {"));
}

TEST(NamedValues, TheAutomaticEndFollowsTheCampaign) {
  const auto end_under = [](const std::string& campaign) {
    return cells_of(parse(one_cell, {"time={points: 5}", "r=0.1", "campaign=" + campaign}))[0]
        .times.back();
  };
  EXPECT_EQ(end_under("{p_factor: {0: 0, 100: 1}}"), end_under("none") + 100);
  EXPECT_TRUE(says(refusal([&] { end_under("{name: brief, p_factor: {10: 0}}"); }),
                   "under the campaign 'brief', the lower bound need never reach 0.99"));
}

}  // namespace
}  // namespace bassir
