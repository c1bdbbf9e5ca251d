#include "experiment/samples.hpp"

namespace bassir {
namespace {

std::string notes_with(const Strings& overrides) { return notes_of(parse(one_cell, overrides)); }

TEST(Messages, TranslateTheRatesOfEpidemiology) {
  const std::vector<Strings> cases = {{"beta", "q"}, {"Beta", "q"},  {"β", "q"},
                                      {"tau", "q"},  {"gamma", "r"}, {"γ", "r"}};
  for (const Strings& one : cases) {
    for (const std::string& message : {refusal([&] { parse(one_cell + "  " + one[0] + ": 1"); }),
                                       refusal([&] { parse(one_cell + one[0] + ": 1"); }),
                                       refusal([&] { parse(one_cell, {one[0] + "=1"}); })}) {
      EXPECT_TRUE(says(message, "the grid's key `" + one[1] + "`"));
      EXPECT_TRUE(says(message, "`influence: count`"));
      EXPECT_FALSE(says(message, "did you mean"));
    }
  }
  EXPECT_EQ(cells_of(parse("beta: &b 0.3\n" + one_cell + "  r: *b")).at(0).rates.r, 0.3);
}

TEST(Messages, WarnWhereNobodyEverAdopts) {
  const Experiment experiment = parse(one_cell, {"p=[0, 1]", "q=[1, 2]"});
  ASSERT_EQ(experiment.notes.size(), 1U);
  EXPECT_EQ(experiment.notes[0].kind, "warning");
  EXPECT_TRUE(says(experiment.notes[0].text, "nobody ever adopts"));
  EXPECT_TRUE(says(notes_with({"p=0", "initial=[1, 0]"}), "set `initial`"));
  EXPECT_EQ(notes_with({"p=0", "initial=1e-9"}), "");
}

TEST(Messages, NoteValuesThatFallTogether) {
  const std::vector<std::pair<Strings, std::string>> cases = {
      {{"initial=[0, 0.1%, 1%, 2%]"}, "grid.initial: values 2 and 3 both give initial = 1 for"},
      {{"initial=[1%, 2%]", "M=[1000, 50]"}, "both give initial = 1 for 'ring' at M = 50"},
      {{"q=[0.1, 0.2, 10%]"}, "grid.q: values 1 and 3 both give q = 0.1;"},
      {{"influence=[count, count]"}, "values 1 and 2 both give influence = count;"},
      {{"M={linspace: {from: 3, to: 4, count: 3}}"}, "values 2 and 3 both give M = 4"},
      {{"M=[9, 10]", "network=lattice-2d"}, "values 1 and 2 both give M = 9 for 'lattice-2d'"},
      {{"network=[ring, star, ring]"}, "grid.network: values 1 and 3 both give network = ring;"},
      {{"network={type: scale-free, m: {linspace: {from: 1, to: 2, count: 3}}}"},
       "values 2 and 3 both give network = scale-free(m=2)"},
      {{"time=[1, 2, 2]"}, "time: 3 values give 2 different times"},
      {{"node_times=[2, 1]"}, "node_times: the times are sorted"},
  };
  for (const auto& [overrides, note] : cases) {
    EXPECT_TRUE(says(notes_with(overrides), note));
    EXPECT_TRUE(says(notes_with(overrides), "the results do not line up with this list"));
  }
  EXPECT_EQ(parse(one_cell, {"initial=[1, 1, 1]", "M=[7, 8]", "r=[0, 1]"}).notes.size(), 1U);
  EXPECT_EQ(notes_with({"initial=[2%, 1%]", "q=[0.2, 0.1]", "time=[1, 2]"}), "");
}

}  // namespace
}  // namespace bassir
